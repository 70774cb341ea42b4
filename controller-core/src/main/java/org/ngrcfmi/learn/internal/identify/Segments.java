package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.Triangle;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * Multiple shooting: a twin's free runs along segments of the records, and their derivatives.
 *
 * <p>The samples that a segment starts from carry noise like any others, so their offsets from the
 * record are unknowns too. They are eliminated segment by segment. Segments of a single step start
 * from the record itself, which makes the fit a one-step fit.
 */
final class Segments implements Residuals {
  /** A run is lost once it errs by this many deviations. */
  private static final double LOST = 1e3;

  /** One weight: a signal's, of a feature. */
  record Column(int signal, int feature) {}

  /**
   * A Gauss-Newton linearisation.
   *
   * @param gram of the weights and then the residual, with the offsets eliminated
   * @param eliminated for each segment, the rows by which its offsets follow from the weights
   */
  record Normal(Gram gram, int weights, List<double[][]> eliminated) {
    /**
     * The offsets after a {@code step} of the weights, with that {@code share} of their own step.
     */
    double[][] moved(double[][] offsets, double[] step, double share) {
      double[][] result = new double[offsets.length][];
      for (int i = 0; i < offsets.length; i++) {
        double[][] rows = eliminated.get(i);
        double[] change = new double[rows.length];
        for (int h = rows.length - 1; h >= 0; h--) {
          double sum = share * rows[h][weights] - Triangle.dot(rows[h], step, weights);
          for (int later = h + 1; later < rows.length; later++) {
            sum -= rows[h][weights + 1 + later] * change[later];
          }
          change[h] = rows[h][weights + 1 + h] > 0 ? sum / rows[h][weights + 1 + h] : 0;
        }
        Gram.addScaled(change, 1, offsets[i], change.length);
        result[i] = change;
      }
      return result;
    }
  }

  private final List<Run> runs;
  private final List<Stretch> segments;
  private final Taps taps;
  private final double[] scales;
  private final int free;
  private final double[] priorWeights;

  /**
   * Errors count in units of the {@code deviations}.
   *
   * @param priorWeights for each signal, the weight of a start's offset from its recorded sample,
   *     beside that of a prediction error
   */
  Segments(
      List<Run> runs,
      List<Stretch> stretches,
      Taps taps,
      int horizon,
      List<Spread> deviations,
      double[] priorWeights) {
    this.priorWeights = priorWeights;
    this.runs = runs;
    this.taps = taps;
    segments = stretches.stream().flatMap(stretch -> stretch.split(horizon).stream()).toList();
    scales = deviations.stream().mapToDouble(spread -> 1 / spread.deviation()).toArray();
    free = horizon > 1 ? taps.samples() * scales.length : 0;
  }

  @Override
  public int steps() {
    return Stretch.steps(segments);
  }

  @Override
  public double[][] noOffsets() {
    return new double[segments.size()][free];
  }

  /** The offsets count as errors too. */
  @Override
  public double cost(DrivenModel model, double[][] offsets) {
    double cost = 0;

    for (int i = 0; i < segments.size(); i++) {
      Stretch segment = segments.get(i);
      Run run = runs.get(segment.run());
      double[] point = start(i, offsets);
      for (int h = 0; h < free; h++) {
        double offset = offsets[i][h] * offsetScale(h);
        cost += offset * offset;
      }
      for (int row = segment.from(); row < segment.to(); row++) {
        model.step(point, run.inputs(), row);
        for (int s = 0; s < scales.length; s++) {
          double error = (run.signals().get(row + 1, s) - point[s]) * scales[s];
          if (!(Math.abs(error) < LOST)) {
            return Double.POSITIVE_INFINITY;
          }
          cost += error * error;
        }
      }
    }
    return cost;
  }

  @Override
  public Normal linearise(DrivenModel model, List<Column> weights, double[][] offsets, int stride) {
    Column[] columns = weights.toArray(Column[]::new);
    int residual = columns.length;
    var gram = new Gram(residual + 1 + free);
    var sensitivities = new Sensitivities(model, columns, free);
    List<double[][]> eliminated = new ArrayList<>();

    double emphasis = Math.sqrt(stride);
    int count = 0;
    for (int i = 0; i < segments.size(); i++) {
      Stretch segment = segments.get(i);
      Run run = runs.get(segment.run());
      double[] point = start(i, offsets);
      sensitivities.clear();
      for (int h = 0; h < free; h++) {
        sensitivities.rows[h][residual + 1 + h] = 1;
        sensitivities.rows[h][residual] = -offsets[i][h];
        gram.add(sensitivities.rows[h], offsetScale(h));
      }
      for (int row = segment.from(); row < segment.to(); row++, count++) {
        model.step(point, run.inputs(), row);
        sensitivities.advance();
        for (int s = 0; count % stride == 0 && s < scales.length; s++) {
          sensitivities.rows[s][residual] = run.signals().get(row + 1, s) - point[s];
          gram.add(sensitivities.rows[s], emphasis * scales[s]);
        }
      }
      double[][] rows = new double[free][];
      for (int h = 0; h < free; h++) {
        gram.flush();
        rows[h] = gram.eliminate(residual + 1 + h);
      }
      eliminated.add(rows);
    }
    gram.flush();
    return new Normal(gram, residual, eliminated);
  }

  private double offsetScale(int element) {
    return scales[element % scales.length] * priorWeights[element % scales.length];
  }

  /** The point from which a segment starts. */
  double[] start(int segment, double[][] offsets) {
    Stretch stretch = segments.get(segment);
    double[] point = taps.point(runs.get(stretch.run()), stretch.from());
    Gram.addScaled(point, 1, offsets[segment], free);
    return point;
  }
}
