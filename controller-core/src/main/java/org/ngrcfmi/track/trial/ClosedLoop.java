package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/** Steps a plant and a controller through one {@link Trial}. */
@SuppressWarnings("deprecation")
final class ClosedLoop implements AutoCloseable {

  /** A dither level lasts for this many samples on average. */
  private static final int DITHER_SAMPLES = 3;

  /** A tracked signal this many ranges from its set points has run away. */
  private static final double RUNAWAY = 100;

  /** Samples for which a controller watches the plant before it takes over. */
  private static final int STANDBY_SAMPLES = 30;

  private final TrackingProblem problem;
  private final Trial trial;
  private final Plant.Simulation plant;
  private final Controller.Source source;
  private final Foresight foresight;

  /** Where its values stand among the controller's inputs. */
  private final int foreseen;

  /** Each actuator's levels, if it has any. */
  private final List<Optional<Levels>> levels;

  private final Columns columns;
  private final Random random;
  private final int[] sensed;
  private final int[] tracked;
  private final double[] row;
  private final double[] measured;
  private final double[] command;
  private final double[] dither;
  private final double[] inputs;

  /** Each sensor's range if its signal is tracked, and else 0. */
  private final double[] ranges;

  /** The commands on their way to the plant, in a ring. */
  private final double[][] queued;

  private int sent;
  private Controller controller;
  private @Nullable Controller standby;

  ClosedLoop(
      TrackingProblem problem,
      Trial trial,
      Plant.Simulation plant,
      Foresight foresight,
      Controller.Source source) {
    this.foresight = foresight;
    this.problem = problem;
    this.trial = trial;
    this.plant = plant;
    this.source = source;
    columns = Columns.of(problem);
    random = new Random(trial.seed());
    sensed =
        problem.sensors().stream().mapToInt(s -> problem.signals().indexOf(s.signal())).toArray();
    tracked = problem.track().stream().mapToInt(problem::signalOf).toArray();
    row = new double[columns.closedLoop()];
    int applied = problem.service().appliedInputs() ? problem.actuators().size() : 0;
    foreseen = tracked.length + problem.measured().size() + applied;
    measured = new double[foreseen + foresight.size()];
    levels = problem.actuators().stream().map(a -> problem.operation().levelsOf(a.name())).toList();
    command = problem.actuators().stream().mapToDouble(Actuator::neutral).toArray();
    dither = new double[command.length];
    ranges =
        problem.sensors().stream()
            .mapToDouble(
                sensor ->
                    problem.track().stream()
                        .filter(range -> range.name().equals(sensor.signal()))
                        .mapToDouble(Band::width)
                        .sum())
            .toArray();
    queued = Series.repeat(trial.stress().delay() + 2, command).toRows();
    inputs = problem.drivenAtRest();
    System.arraycopy(command, 0, row, columns.commands(), command.length);
    controller = source.start(trial.master().delayed());
  }

  @Override
  public void close() {
    controller.close();
    if (standby != null) {
      standby.close();
    }
  }

  Optional<String> run(Consumer<double[]> rows) {
    plant.read(row);
    var fence = new Fence(problem, Stream.concat(problem.safe().stream(), farBounds()).toList());
    for (Trial.Hold hold : trial.holds()) {
      var end = new HoldEnd(problem, trial, hold);
      boolean last = false;
      for (int n = 0; !last; n++) {
        control(hold, n);
        Optional<String> breach = fence.pass(row, rows);
        if (breach.isPresent()) {
          return breach;
        }
        last = end.isLast(row);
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

  private void control(Trial.Hold hold, int sample) {
    for (int i = 0; i < tracked.length; i++) {
      measured[i] = hold.course() == null ? hold.setPoints().get(i) : hold.course().at(sample, i);
      row[columns.setPoints() + i] = measured[i];
    }
    for (int k = 0; k < sensed.length; k++) {
      double further =
          Math.max(
              trial.stress().noise(), hold.upset() == Upset.NOISE_AND_DELAY ? Service.NOISE : 0);
      double declared = trial.stress().quiet() ? 0 : problem.sensors().get(k).noise();
      double noise = Math.hypot(declared, further * ranges[k]);
      measured[tracked.length + k] =
          row[sensed[k]]
              + (noise > 0 ? noise * random.nextGaussian() : 0)
              + hold.upset().misreading(sample) * ranges[k];
    }
    disturb(hold, sample);
    foresight.fill(hold.course(), sample, measured, foreseen);
    System.arraycopy(
        measured,
        foreseen,
        row,
        columns.setPoints() + tracked.length,
        problem.operation().moving().size());
    if (problem.service().appliedInputs()) {
      System.arraycopy(command, 0, measured, foreseen - command.length, command.length);
    }
    if (trial.master().jacobi()) {
      actuate(hold);
    }
    if (hold.upset() == Upset.HANDOVER) {
      handOver(sample);
    }
    row[columns.phase()] = controller.step(measured, command);
    if (!trial.master().jacobi()) {
      actuate(hold);
    }
    System.arraycopy(inputs, 0, row, columns.inputs(), inputs.length);
  }

  private void disturb(Trial.Hold hold, int sample) {
    int known = problem.disturbances().size();
    for (int j = 0; j < hold.disturbances().size(); j++) {
      double wanted =
          hold.course() == null
              ? hold.disturbances().get(j)
              : hold.course().at(sample, tracked.length + j);
      double slew =
          j < known || hold.ramp() == null
              ? Double.POSITIVE_INFINITY
              : hold.ramp().slews().get(j - known);
      double last = inputs[command.length + j];
      inputs[command.length + j] = Math.max(last - slew, Math.min(last + slew, wanted));
    }
    if (hold.ramp() != null) {
      plant.replayLoad(sample);
    }
    plant.readWeather(inputs);
    System.arraycopy(inputs, command.length, measured, tracked.length + sensed.length, known);
  }

  /** A second controller starts disabled beside the first, and then takes its place. */
  private void handOver(int sample) {
    if (sample == 0) {
      standby = source.start(trial.master().delayed());
      standby.enable(false);
    }
    if (standby != null && sample < STANDBY_SAMPLES) {
      standby.step(measured, command.clone());
    } else if (standby != null) {
      controller.close();
      controller = standby;
      standby = null;
      controller.enable(true);
    }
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
      double loaded = hold.pinned().getOrDefault(j, gained) + hold.loads().get(j) + dither[j];
      queued[sent % queued.length][j] =
          levels.get(j).isPresent()
              ? levels.get(j).orElseThrow().nearest(loaded)
              : Math.max(actuator.min(), Math.min(actuator.max(), loaded));
      row[columns.commands() + j] = command[j];
    }
    int delay = stress.delay() + (hold.upset() == Upset.NOISE_AND_DELAY ? 1 : 0);
    System.arraycopy(
        queued[Math.floorMod(sent++ - delay, queued.length)], 0, inputs, 0, command.length);
  }
}
