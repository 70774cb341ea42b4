package org.ngrcfmi.learn;

import java.util.Comparator;
import java.util.List;

/**
 * Looks for a smaller twin that does what the best one does, outside the training range too. Plans,
 * scans and the controller all take time in proportion to the features.
 */
final class Economy {
  private static final double MAX_HELD_OUT_ERROR = 1e-4;

  /** The smaller twin stays within this many deviations of the best, in RMS. */
  private static final double MAX_DRIFT = 5e-4;

  private Economy() {}

  static Candidate smallestLike(
      Candidate best, List<Candidate> all, Examination exam, Stamina stamina) {
    if (!Probes.suit(best.twin())) {
      return best;
    }
    var probes = new Probes(best.twin(), exam.horizon());
    return all.stream()
        .filter(c -> c.features().taps() == 1 && c.error() <= MAX_HELD_OUT_ERROR)
        .filter(c -> c.twin().featureCount() < best.twin().featureCount())
        .sorted(Comparator.comparingInt(c -> c.twin().featureCount()))
        .filter(c -> probes.isWithin(c.twin(), MAX_DRIFT))
        .filter(stamina::lasts)
        .findFirst()
        .orElse(best);
  }
}
