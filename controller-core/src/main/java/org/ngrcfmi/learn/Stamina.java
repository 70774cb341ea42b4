package org.ngrcfmi.learn;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/**
 * Finds instabilities too slow for the examination's short runs: at the lowest, the middle and the
 * highest training value, a long run must stay about where the recordings were.
 */
final class Stamina {
  private static final int HORIZONS = 50;

  /** If none of this many candidates lasts, the plant itself may not. */
  private static final int MAX_TRIED = 40;

  private final int steps;
  private final IdentityHashMap<Candidate, Boolean> known = new IdentityHashMap<>();

  Stamina(Examination exam) {
    steps = HORIZONS * exam.horizon();
  }

  /** The first of the ranked candidates that lasts, or else the first. */
  Candidate bestOf(List<Candidate> ranked) {
    double limit = 30 * ranked.get(0).error();
    return ranked.stream()
        .limit(MAX_TRIED)
        .filter(candidate -> candidate.error() <= limit && lasts(candidate))
        .findFirst()
        .orElse(ranked.get(0));
  }

  boolean lasts(Candidate candidate) {
    return known.computeIfAbsent(candidate, key -> lasts(key.twin()));
  }

  boolean lasts(Twin twin) {
    List<Coverage.Anchor> ascending =
        twin.coverage().anchorsNear(twin.coverage().inputs().get(0).min());
    int last = ascending.size() - 1;
    return IntStream.of(0, last, last / 2).distinct().allMatch(i -> lasts(twin, ascending.get(i)));
  }

  private boolean lasts(Twin twin, Coverage.Anchor anchor) {
    Stepper stepper = twin.stepper(anchor.history());
    for (int input = 1; input < anchor.inputs().size(); input++) {
      stepper.setInput(input, anchor.inputs().get(input));
    }
    List<Spread> seen = twin.coverage().signals();
    for (int i = 0; i < steps; i++) {
      if (!stepper.step(anchor.parameter())) {
        return false;
      }
      for (int signal = 0; signal < seen.size(); signal++) {
        if (Trust.widthsOutside(seen.get(signal), stepper.get(signal)) > 1) {
          return false;
        }
      }
    }
    return true;
  }
}
