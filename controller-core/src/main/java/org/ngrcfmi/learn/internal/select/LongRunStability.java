package org.ngrcfmi.learn.internal.select;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/**
 * Finds instabilities too slow for the cross-validation's short runs: at the lowest, the middle and
 * the highest training value, a long run must stay about where the recordings were.
 */
public final class LongRunStability {
  private static final int HORIZONS = 50;

  /** If none of this many candidates lasts, the plant itself may not. */
  private static final int MAX_TRIED = 40;

  private final int steps;
  private final IdentityHashMap<Candidate, Boolean> known = new IdentityHashMap<>();

  public LongRunStability(CrossValidation validation) {
    steps = HORIZONS * validation.horizon();
  }

  /** The first of the ranked candidates that lasts, or else the first. */
  public Candidate bestOf(List<Candidate> ranked) {
    double limit = 30 * ranked.get(0).error();
    return ranked.stream()
        .limit(MAX_TRIED)
        .filter(candidate -> candidate.error() <= limit && lasts(candidate))
        .findFirst()
        .orElse(ranked.get(0));
  }

  public boolean lasts(Candidate candidate) {
    return known.computeIfAbsent(candidate, key -> lasts(key.twin()));
  }

  public boolean lasts(Twin twin) {
    List<Coverage.Anchor> ascending =
        twin.coverage().anchorsNear(twin.coverage().parameter().min());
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
        if (seen.get(signal).widthsOutside(stepper.get(signal)) > 1) {
          return false;
        }
      }
    }
    return true;
  }
}
