package org.ngrcfmi.control;

import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Twin;

/** The box of the training runs, in which the twin's derivatives and errors mean something. */
final class KnownRegion {
  /** In training ranges. */
  private static final double MARGIN = 0.1;

  private KnownRegion() {}

  static boolean holds(Twin twin, double[] sample) {
    for (int s = 0; s < twin.signals().size(); s++) {
      Spread seen = twin.coverage().signals().get(s);
      double margin = MARGIN * seen.width();
      if (!(sample[s] >= seen.min() - margin && sample[s] <= seen.max() + margin)) {
        return false;
      }
    }
    return true;
  }
}
