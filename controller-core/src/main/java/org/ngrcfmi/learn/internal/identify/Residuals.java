package org.ngrcfmi.learn.internal.identify;

import java.util.List;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * The errors that a fit minimises. Beside a twin's weights, they depend on unknowns of their own,
 * which are stated as offsets from a first guess.
 */
sealed interface Residuals permits Segments, Innovations {
  int steps();

  double[][] noOffsets();

  /** The sum of the squared errors; infinite if a run is lost. */
  double cost(DrivenModel model, double[][] offsets);

  /** Only every {@code stride}th step enters the sums, as if it stood for those between. */
  Segments.Normal linearise(
      DrivenModel model, List<Segments.Column> weights, double[][] offsets, int stride);

  /** The offsets that suit a twin best, by Gauss-Newton steps that are halved until they pay. */
  default double[][] fittedOffsets(DrivenModel model, int iterations, int halvings) {
    double[][] offsets = noOffsets();
    double cost = cost(model, offsets);
    for (int i = 0; i < iterations && Double.isFinite(cost); i++) {
      Segments.Normal normal = linearise(model, List.of(), offsets, 1);
      double before = cost;
      for (int halving = 0; halving <= halvings && cost == before; halving++) {
        double[][] moved = normal.moved(offsets, new double[0], Math.scalb(1.0, -halving));
        double lower = cost(model, moved);
        if (lower < cost) {
          offsets = moved;
          cost = lower;
        }
      }
      if (cost == before) {
        break;
      }
    }
    return offsets;
  }
}
