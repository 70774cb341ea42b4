package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.PlantModel;
import org.ngrcfmi.control.internal.Track;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.twin.Twin;

/** Computes the commands and the feedback gains along one route. */
final class TrackDesigner {
  /** Backward passes over the loop, so that its end sees the cost of going round again. */
  private static final int LOOP_PASSES = 2;

  private static final int STRENGTH_PROBES = 100;

  private final PlantModel model;
  private final Track nominal;
  private final double[] scale;
  private final int commands;

  /** The track leaves room to find the plant and take hold in {@code window} samples. */
  TrackDesigner(Twin twin, PlantModel.Wiring wiring, Goal goal, Route route, int window) {
    model = new PlantModel(twin, wiring);
    commands = wiring.neutral().size();
    scale = twin.coverage().signals().stream().mapToDouble(Spread::deviation).toArray();
    int firstEntry = twin.features().historyLength();
    int switchRow = firstEntry + route.cycle() + window + goal.search().synchronise();
    int cut = route.switchRow() - switchRow;
    if (cut < 0) {
      throw new InvalidInputException("the plan has too few rows before its switch");
    }
    Series reference = route.states().slice(cut, route.states().rows());
    var resting = new Series.Builder(commands, reference.rows());
    double[] command = wiring.neutral().stream().mapToDouble(Double::doubleValue).toArray();
    int parameter = wiring.driver().get(0);
    for (int row = 0; row < reference.rows(); row++) {
      if (parameter >= 0) {
        command[parameter] = goal.schedule().at((row - switchRow) * twin.step());
      }
      resting.add(command);
    }
    nominal =
        new Track(
            reference,
            resting.build(),
            Series.repeat(reference.rows(), new double[commands]),
            Series.of(),
            firstEntry,
            route.cycle(),
            switchRow,
            route.holdRow() - cut,
            route.loopRow() - cut);
  }

  /** Neutral commands, except that a commanded parameter follows its schedule. */
  Track nominal() {
    return nominal;
  }

  /** Adds, at each row, the commands that best cancel the model's drift from the reference. */
  Track feedForward() {
    double[][] commanded = nominal.feedForward().toRows();
    double[][] relief = nominal.relief().toRows();
    SimpleMatrix damping = strengths().scale(1e-12);
    for (int row = nominal.firstEntry(); row < commanded.length; row++) {
      Linearisation at = linearise(row);
      SimpleMatrix b = at.byCommand();
      SimpleMatrix bt = b.transpose();
      cancel(bt.mult(b).plus(damping).solve(bt.mult(at.drift())), row, commanded, relief);
    }
    return with(commanded, relief, Series.of());
  }

  /**
   * Minimises the squared errors plus {@code price} times the squared effects of the commands. The
   * cost to go from an error e is eᵀ·P·e + 2·pᵀ·e, built backwards along the track.
   *
   * @throws SingularMatrixException if that cost overflows, as when an unstable mode is out of
   *     reach
   */
  Track lqr(double price) {
    int size = model.stateSize();
    SimpleMatrix q = new SimpleMatrix(size, size);
    q.insertIntoThis(0, 0, SimpleMatrix.identity(scale.length));
    SimpleMatrix r = strengths().scale(price);
    int rows = nominal.reference().rows();
    double[][] commanded = nominal.feedForward().toRows();
    double[][] relief = nominal.relief().toRows();
    double[][] gains = new double[rows][commands * size];
    SimpleMatrix quadratic = q;
    SimpleMatrix linear = new SimpleMatrix(size, 2);
    for (int pass = 1; pass <= LOOP_PASSES; pass++) {
      int first = pass < LOOP_PASSES ? nominal.loopRow() : nominal.firstEntry();
      for (int row = rows - 1; row >= first; row--) {
        Linearisation at = linearise(row);
        SimpleMatrix a = at.byState();
        SimpleMatrix b = at.byCommand();
        SimpleMatrix btp = b.transpose().mult(quadratic);
        SimpleMatrix inverse = r.plus(btp.mult(b)).invert();
        SimpleMatrix gain = inverse.mult(btp.mult(a));
        SimpleMatrix slope = quadratic.mult(at.drift()).plus(linear);
        cancel(inverse.mult(b.transpose().mult(slope)), row, commanded, relief);
        Arrays.setAll(gains[row], i -> gain.get(i) / scale[i % scale.length]);
        SimpleMatrix closed = a.minus(b.mult(gain));
        linear = closed.transpose().mult(slope);
        // This form keeps P symmetric and positive under rounding.
        quadratic =
            q.plus(closed.transpose().mult(quadratic).mult(closed))
                .plus(gain.transpose().mult(r).mult(gain));
      }
    }
    return with(commanded, relief, Series.of(gains));
  }

  /** Whether a track's commands stay within the actuators' ranges and rates. */
  static boolean respects(Track track, List<Actuator> actuators, double step) {
    for (int row = track.firstEntry(); row < track.reference().rows(); row++) {
      for (int j = 0; j < actuators.size(); j++) {
        Actuator limits = actuators.get(j);
        double value = track.feedForward().get(row, j);
        double change = Math.abs(track.feedForward().get(track.next(row), j) - value);
        double rounding = 4 * Math.ulp(value) + 1e-9 * change;
        if (!(value >= limits.min() && value <= limits.max())
            || change - rounding > limits.rate() * step) {
          return false;
        }
      }
    }
    return true;
  }

  /** On the diagonal, the mean squared effect of one unit of each command. */
  private SimpleMatrix strengths() {
    double[] sums = new double[commands];
    Arrays.fill(sums, Double.MIN_NORMAL * 1e150);
    int span = nominal.reference().rows() - nominal.firstEntry();
    for (int probe = 0; probe < STRENGTH_PROBES; probe++) {
      SimpleMatrix b = linearise(nominal.firstEntry() + probe * span / STRENGTH_PROBES).byCommand();
      for (int j = 0; j < commands; j++) {
        sums[j] += b.getColumn(j).dot(b.getColumn(j)) / STRENGTH_PROBES;
      }
    }
    return SimpleMatrix.diag(sums);
  }

  private Linearisation linearise(int row) {
    double[] command = nominal.feedForward().row(row);
    return new Linearisation(model, nominal.reference(), row, nominal.next(row), command, scale);
  }

  /** {@code equivalent} holds the commands that would act as the two columns of the drift do. */
  private void cancel(SimpleMatrix equivalent, int row, double[][] commanded, double[][] relief) {
    for (int j = 0; j < commands; j++) {
      commanded[row][j] = nominal.feedForward().get(row, j) - equivalent.get(j, 0);
      relief[row][j] = -equivalent.get(j, 1);
    }
  }

  private Track with(double[][] feedForward, double[][] relief, Series gains) {
    return new Track(
        nominal.reference(),
        Series.of(feedForward),
        Series.of(relief),
        gains,
        nominal.firstEntry(),
        nominal.entries(),
        nominal.switchRow(),
        nominal.holdRow(),
        nominal.loopRow());
  }
}
