package org.ngrcfmi.learn.internal.fit;

import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.FeatureLibrary;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;

/** Mixes twins that have the same taps. */
public final class ModelAverage {
  private ModelAverage() {}

  /** The twin whose step is that of {@code first} plus {@code share} of the way to the other's. */
  public static Twin of(Trainer trainer, Twin first, Twin other, double share) {
    FeatureMap map = FeatureLibrary.of(first.features()).union(first.features(), other.features());
    return of(trainer, map, first, other, share);
  }

  /** The same, written in a map that has all features of both. */
  public static Twin of(Trainer trainer, FeatureMap map, Twin first, Twin other, double share) {
    double[][] weights = new double[first.signals().size()][(int) trainer.featureCount(map)];
    add(weights, positions(trainer, first, map), first, 1 - share);
    add(weights, positions(trainer, other, map), other, share);
    return trainer.twin(map, other.ridge(), Series.of(weights));
  }

  private static int[] positions(Trainer trainer, Twin twin, FeatureMap map) {
    return trainer.program(twin.features()).positionsIn(trainer.program(map));
  }

  private static void add(double[][] sum, int[] positions, Twin twin, double factor) {
    Series weights = twin.stepMap().weights();
    for (int signal = 0; signal < sum.length; signal++) {
      for (int f = 0; f < positions.length; f++) {
        sum[signal][positions[f]] += factor * weights.get(signal, f);
      }
    }
  }
}
