package org.ngrcfmi.learn.internal.select;

import java.util.Comparator;
import java.util.List;
import org.ngrcfmi.learn.internal.validation.CrossValidation;

/**
 * Looks for a smaller twin that does what the best one does, outside the training range too. Plans,
 * scans and the controller all take time in proportion to the features.
 */
public final class Parsimony {
  private static final double MAX_HELD_OUT_ERROR = 1e-4;

  /** The smaller twin stays within this many deviations of the best, in RMS. */
  private static final double MAX_DRIFT = 5e-4;

  private Parsimony() {}

  public static Candidate smallestLike(
      Candidate best, List<Candidate> all, CrossValidation validation, LongRunStability stability) {
    if (!Probes.suit(best.twin())) {
      return best;
    }
    var probes = new Probes(best.twin(), validation.horizon());
    return all.stream()
        .filter(c -> c.features().taps() == 1 && c.error() <= MAX_HELD_OUT_ERROR)
        .filter(c -> c.twin().featureCount() < best.twin().featureCount())
        .sorted(Comparator.comparingInt(c -> c.twin().featureCount()))
        .filter(c -> probes.isWithin(c.twin(), MAX_DRIFT))
        .filter(stability::lasts)
        .findFirst()
        .orElse(best);
  }
}
