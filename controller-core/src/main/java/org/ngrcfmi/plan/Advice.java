package org.ngrcfmi.plan;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.Candidate.Verdict;

/** Explains why no candidate was chosen, and what to change. */
final class Advice {
  private Advice() {}

  static String noCandidate(Goal goal, List<Candidate> tried) {
    List<String> parts = new ArrayList<>();
    count(tried, Verdict.DIVERGED, "diverged", parts);
    count(tried, Verdict.MISSED, "never arrived", parts);
    count(tried, Verdict.REJECTED, "arrived but failed an objective", parts);
    count(tried, Verdict.BEYOND_LIMITS, "exceeded the actuators' limits", parts);
    return "no candidate meets the objective: of %s tried, %s. %s"
        .formatted(tried.size(), String.join(", ", parts), remedy(goal, tried));
  }

  private static String remedy(Goal goal, List<Candidate> tried) {
    if (!with(tried, Verdict.BEYOND_LIMITS).isEmpty()) {
      return "Widen the actuators' limits, ramp the parameter more slowly, or choose a nearer"
          + " target.";
    }
    List<Candidate> rejected = with(tried, Verdict.REJECTED);
    if (rejected.isEmpty()) {
      return "Lengthen the horizon, ramp the parameter, widen the tolerance, or choose another"
          + " target.";
    }
    List<String> bests = new ArrayList<>();
    for (int i = 0; i < goal.objectives().size(); i++) {
      int index = i;
      double best = rejected.stream().mapToDouble(c -> c.measures().get(index)).min().orElseThrow();
      bests.add(goal.objectives().get(i).describe() + ", best found " + Numbers.rounded(best, 4));
    }
    return "Wanted: "
        + String.join("; ", bests)
        + ". Relax the objective, try more candidates, or ramp the parameter.";
  }

  private static void count(List<Candidate> all, Verdict verdict, String text, List<String> into) {
    int count = with(all, verdict).size();
    if (count > 0) {
      into.add(count + " " + text);
    }
  }

  private static List<Candidate> with(List<Candidate> all, Verdict verdict) {
    return all.stream().filter(candidate -> candidate.verdict() == verdict).toList();
  }
}
