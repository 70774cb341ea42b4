package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.law.LiveCommands;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;

/** Computes the commands and the feedback gains along one route. */
final class TrackDesigner {
  private static final int STRENGTH_PROBES = 100;

  /** The weight of the other signals' squared errors, where one signal is held. */
  private static final double BESIDE_HELD = 0.03;

  /** A growth in each sample that is no rounding of an integrator's 1. */
  private static final double UNSTABLE = 1.0001;

  private final PlantModel model;
  private final Track nominal;
  private final double[] scale;
  private final SimpleMatrix errorWeights;
  private final int commands;

  /** The track leaves room to find the plant and take hold in {@code window} samples. */
  TrackDesigner(Twin twin, PlantModel.Wiring wiring, Goal goal, Route route, int window) {
    model = new PlantModel(twin, wiring);
    commands = wiring.neutral().size();
    scale = twin.coverage().signals().stream().mapToDouble(Spread::deviation).toArray();
    errorWeights =
        SimpleMatrix.diag(
            twin.signals().stream()
                .mapToDouble(s -> goal.held() == null || s.equals(goal.held()) ? 1 : BESIDE_HELD)
                .toArray());
    int firstEntry = twin.features().historyLength();
    int switchRow = firstEntry + route.cycle() + window + goal.search().synchronise();
    int cut = route.switchRow() - switchRow;
    if (cut < 0) {
      throw new InvalidInputException("the plan has too few rows before its switch");
    }
    Series reference = route.states().slice(cut, route.states().rows());
    var resting = new Series.Builder(commands, reference.rows());
    double[] command = wiring.neutral().stream().mapToDouble(Double::doubleValue).toArray();
    int parameter = wiring.driver().get(Coverage.PARAMETER);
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
    var tables = new CommandTables(nominal);
    SimpleMatrix damping = strengths().scale(1e-12);
    for (int row = nominal.firstEntry(); row < nominal.reference().rows(); row++) {
      Linearisation at = linearise(row);
      SimpleMatrix b = at.byCommand();
      SimpleMatrix bt = b.transpose();
      tables.cancel(row, bt.mult(b).plus(damping).solve(bt.mult(at.drift())));
    }
    return tables.track(Series.of());
  }

  /**
   * Minimises the squared errors plus {@code controlWeight} times the squared effects of departing
   * from the feed-forward.
   *
   * @throws SingularMatrixException if an unstable mode is out of reach
   */
  Track lqr(double controlWeight) {
    return new TimeVaryingLqr(model, scale, errorWeights, strengths().scale(controlWeight))
        .design(feedForward());
  }

  /** What the runtime needs to do the work of {@link #feedForward} and {@link #lqr} itself. */
  LiveCommands.Tables liveCommands(boolean inverts, double controlWeight) {
    SimpleMatrix strengths = strengths();
    return new LiveCommands.Tables(
        inverts,
        controlWeight,
        Arrays.stream(scale).boxed().toList(),
        IntStream.range(0, commands).mapToObj(j -> strengths.get(j, j)).toList());
  }

  /** The integral action under a track's gains, or else under a proportional {@code gain}. */
  Optional<OffsetDesigner> offset(Track track, double gain, int signal, int sensor) {
    int size = model.stateSize();
    var feedback = new SimpleMatrix(commands, size);
    for (int j = 0; j < commands; j++) {
      for (int i = 0; i < size; i++) {
        double own =
            track.gains().columns() > 0
                ? track.gains().get(track.loopRow(), j * size + i)
                : i == j ? gain : 0;
        feedback.set(j, i, own * scale[i % scale.length]);
      }
    }
    return OffsetDesigner.of(
        new Linearisation(model, track, track.loopRow(), scale), feedback, scale, signal, sensor);
  }

  /** Whether the plant would run away from rest at a track's row, if the commands stayed. */
  boolean isUnstable(Track track, int row) {
    return new Linearisation(model, track, row, scale)
        .byState().eig().getEigenvalues().stream().anyMatch(root -> root.getMagnitude() > UNSTABLE);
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
    return new Linearisation(model, nominal, row, scale);
  }
}
