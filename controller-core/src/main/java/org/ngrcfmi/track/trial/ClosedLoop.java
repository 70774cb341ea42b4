package org.ngrcfmi.track.trial;

import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/** Steps a plant and a controller through one {@link Trial}. */
@SuppressWarnings("deprecation")
final class ClosedLoop {
  /** A hold may end once its errors have stayed within this share of the tolerance. */
  private static final double CALM = 0.3;

  /** A dither level lasts for this many samples on average. */
  private static final int DITHER_SAMPLES = 3;

  /** A tracked signal this many ranges from its set points has run away. */
  private static final double RUNAWAY = 100;

  private final TrackingProblem problem;
  private final Trial trial;
  private final Plant.Simulation plant;
  private final Controller controller;
  private final Columns columns;
  private final Random random;
  private final int[] sensed;
  private final int[] tracked;
  private final double[] row;
  private final double[] measured;
  private final double[] command;
  private final double[] dither;
  private final double[] inputs;
  private final double[] noises;

  /** The commands on their way to the plant, in a ring. */
  private final double[][] queued;

  private int oldest;

  ClosedLoop(TrackingProblem problem, Trial trial, Plant.Simulation plant, Controller controller) {
    this.problem = problem;
    this.trial = trial;
    this.plant = plant;
    this.controller = controller;
    columns = Columns.of(problem);
    random = new Random(trial.seed());
    sensed =
        problem.sensors().stream().mapToInt(s -> problem.signals().indexOf(s.signal())).toArray();
    tracked = problem.track().stream().mapToInt(problem::signalOf).toArray();
    row = new double[columns.closedLoop()];
    measured = new double[tracked.length + sensed.length + problem.disturbances().size()];
    command = problem.actuators().stream().mapToDouble(Actuator::neutral).toArray();
    dither = new double[command.length];
    noises =
        problem.sensors().stream()
            .mapToDouble(
                sensor ->
                    Math.hypot(
                        sensor.noise(),
                        trial.stress().noise()
                            * problem.track().stream()
                                .filter(range -> range.name().equals(sensor.signal()))
                                .mapToDouble(Band::width)
                                .sum()))
            .toArray();
    queued = Series.repeat(trial.stress().delay(), command).toRows();
    inputs = new double[problem.inputs().size()];
    System.arraycopy(command, 0, row, columns.commands(), command.length);
  }

  Optional<String> run(Consumer<double[]> rows) {
    plant.read(row);
    var fence = new Fence(problem, Stream.concat(problem.safe().stream(), farBounds()).toList());
    for (Trial.Hold hold : trial.holds()) {
      int calm = 0;
      double smoothed = 1;
      for (int n = 0; n < hold.longest(); n++) {
        if (n >= hold.shortest() && calm >= Math.max(hold.window(), n / 4)) {
          break;
        }
        control(hold);
        Optional<String> breach = fence.pass(row, rows);
        if (breach.isPresent()) {
          return breach;
        }
        double error = error(hold);
        smoothed += (error - smoothed) / 10;
        calm = (problem.noisy() ? smoothed / 2 : error) <= CALM * Trial.TOLERANCE ? calm + 1 : 0;
        if (!plant.step(inputs)) {
          return Optional.of(Fence.STOPPED);
        }
        plant.read(row);
      }
      row[columns.hold()]++;
    }
    return Optional.empty();
  }

  private Stream<Band> farBounds() {
    return problem.track().stream()
        .map(
            range -> {
              double start = row[problem.signalOf(range)];
              double far = RUNAWAY * (range.width() + range.excess(start));
              return new Band(range.name(), range.min() - far, range.max() + far);
            });
  }

  private void control(Trial.Hold hold) {
    for (int i = 0; i < tracked.length; i++) {
      measured[i] = hold.setPoints().get(i);
      row[columns.setPoints() + i] = measured[i];
    }
    for (int k = 0; k < sensed.length; k++) {
      double noise = noises[k];
      measured[tracked.length + k] =
          row[sensed[k]] + (noise > 0 ? noise * random.nextGaussian() : 0);
    }
    for (int j = 0; j < hold.disturbances().size(); j++) {
      inputs[command.length + j] = hold.disturbances().get(j);
      measured[tracked.length + sensed.length + j] = hold.disturbances().get(j);
    }
    if (trial.master().jacobi()) {
      actuate(hold);
    }
    row[columns.phase()] = controller.step(measured, command);
    if (!trial.master().jacobi()) {
      actuate(hold);
    }
    System.arraycopy(inputs, 0, row, columns.inputs(), inputs.length);
  }

  private void actuate(Trial.Hold hold) {
    Trial.Stress stress = trial.stress();
    for (int j = 0; j < command.length; j++) {
      Actuator actuator = problem.actuators().get(j);
      double width = actuator.max() - actuator.min();
      if (stress.dither() > 0 && random.nextInt(DITHER_SAMPLES) == 0) {
        dither[j] = stress.dither() * width * random.nextGaussian();
      }
      double late = command[j] + stress.lag() * (row[columns.commands() + j] - command[j]);
      double gained = late + (stress.gain() - 1) * (late - actuator.min() - width / 2);
      double loaded = gained + hold.loads().get(j) + dither[j];
      inputs[j] = Math.max(actuator.min(), Math.min(actuator.max(), loaded));
      row[columns.commands() + j] = command[j];
      if (queued.length > 0) {
        double sent = inputs[j];
        inputs[j] = queued[oldest][j];
        queued[oldest][j] = sent;
      }
    }
    oldest = (oldest + 1) % Math.max(1, queued.length);
  }

  private double error(Trial.Hold hold) {
    double worst = 0;
    for (int i = 0; i < tracked.length; i++) {
      double error = Math.abs(row[tracked[i]] - hold.setPoints().get(i));
      worst = Math.max(worst, error / problem.track().get(i).width());
    }
    return worst;
  }
}
