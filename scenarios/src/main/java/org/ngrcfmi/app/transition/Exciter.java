package org.ngrcfmi.app.transition;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.app.transition.trial.Draws;
import org.ngrcfmi.app.transition.trial.PlantRun;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.cosim.Signal;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.twin.Schedule;

/**
 * Repeats training runs with white noise on the actuators that the twin does not know as inputs, so
 * that their effect can be learned.
 */
final class Exciter {
  /** How far one step of excitation should move the plant, in deviations of its signals. */
  private static final double PUSH = 0.005;

  private static final int MAX_RUNS = 16;
  private static final int MAX_SAMPLES = 1000;
  private static final int PROBE_STEPS = 3;
  private static final List<Double> PROBE_SIZES = List.of(1e-9, 1e-6, 1e-3, 1.0, 1e3, 1e6);

  private final Recorder recorder;
  private final Recordings recordings;
  private final List<Actuator> actuators;
  private final double step;

  Exciter(Recorder recorder, Recordings recordings, List<Actuator> actuators) {
    this.recorder = recorder;
    this.recordings = recordings;
    this.actuators = actuators;
    step = recordings.step();
  }

  /** Runs whose inputs are the twin's, then every actuator. One cut short still counts. */
  List<Run> record() {
    List<Actuator> direct =
        actuators.stream().filter(a -> !recordings.inputs().contains(a.name())).toList();
    if (direct.isEmpty()) {
      return List.of();
    }
    int available = recorder.training().values().size() * recorder.training().repeats();
    int count = Math.min(MAX_RUNS, available);
    recorder.progress().begin("Exciting the actuators", count);
    List<PlantRun> plain =
        IntStream.range(0, count).mapToObj(i -> recorder.run(i * available / count)).toList();
    Map<Actuator, Double> amplitudes = amplitudes(direct, plain.get(count / 2));
    List<PlantRun> asked =
        IntStream.range(0, count).mapToObj(i -> excited(plain.get(i), i, amplitudes)).toList();
    List<String> columns = new ArrayList<>(recordings.inputs());
    actuators.forEach(actuator -> columns.add(actuator.name()));
    Iterator<PlantRun> pending = asked.iterator();
    List<Run> runs = new ArrayList<>();
    recorder
        .runner()
        .run(
            recorder.plant(),
            asked,
            result -> {
              Series inputs = recorder.inputs(pending.next(), columns, result);
              if (inputs.rows() > 1) {
                runs.add(new Run(result.signals(), inputs));
              }
              recorder.progress().advance();
            });
    if (runs.isEmpty()) {
      throw new GoalNotMetException(
          "the plant fails as soon as its actuators move; set smaller amplitudes under"
              + " 'training.excitation'");
    }
    return runs;
  }

  private PlantRun excited(PlantRun plain, int index, Map<Actuator, Double> amplitudes) {
    var draws = new Draws(recorder.seed(), Draws.Purpose.EXCITATION, index);
    int steps = Math.min(plain.steps(), MAX_SAMPLES - 1);
    Map<String, Schedule> drives = new LinkedHashMap<>(plain.drives());
    amplitudes.forEach(
        (actuator, amplitude) -> {
          Signal noise = draws.noise(amplitude);
          List<Schedule.Point> points = new ArrayList<>();
          double command = actuator.neutral();
          for (int row = 0; row <= steps; row++) {
            command = limited(actuator, command, actuator.neutral() + noise.at(row, row * step));
            points.add(new Schedule.Point(row * step, command));
          }
          drives.put(actuator.name(), new Schedule(points));
        });
    return new PlantRun(plain.startValues(), drives, steps, 0);
  }

  private double limited(Actuator actuator, double last, double wanted) {
    double slew = actuator.rate() * step;
    return Math.max(
        Math.max(actuator.min(), last - slew),
        Math.min(Math.min(actuator.max(), last + slew), wanted));
  }

  /** Pushes each actuator ever harder until the plant answers, and scales that to {@link #PUSH}. */
  private Map<Actuator, Double> amplitudes(List<Actuator> direct, PlantRun plain) {
    Map<Actuator, Double> amplitudes = new LinkedHashMap<>();
    for (Actuator actuator : direct) {
      Double given = recorder.training().excitation().get(actuator.name());
      amplitudes.put(actuator, given != null ? given : probe(actuator, plain));
    }
    return amplitudes;
  }

  private double probe(Actuator actuator, PlantRun plain) {
    List<Spread> usual = Spread.ofColumns(recordings.runs().stream().map(Run::signals).toList());
    double up = actuator.max() - actuator.neutral();
    double down = actuator.neutral() - actuator.min();
    for (double size : PROBE_SIZES) {
      double push = up >= down ? Math.min(size, up) : -Math.min(size, down);
      List<Series> ends =
          DoubleStream.of(0, push)
              .mapToObj(
                  by ->
                      recorder
                          .runner()
                          .run(recorder.plant(), pushed(plain, actuator, by))
                          .signals())
              .toList();
      double moved = 0;
      for (int s = 0; s < usual.size() && ends.stream().allMatch(end -> end.rows() > 0); s++) {
        double change = Math.abs(ends.get(1).get(0, s) - ends.get(0).get(0, s));
        moved = Math.max(moved, change / usual.get(s).deviation() / PROBE_STEPS);
      }
      if (moved > 1e-4 * PUSH && Double.isFinite(moved)) {
        return Math.abs(push) * PUSH / moved;
      }
    }
    throw new GoalNotMetException(
        ("the actuator '%s' does not move any signal. Leave it out of 'plant.actuators', or set its"
                + " amplitude under 'training.excitation'.")
            .formatted(actuator.name()));
  }

  private static PlantRun pushed(PlantRun plain, Actuator actuator, double push) {
    Map<String, Schedule> drives = new LinkedHashMap<>(plain.drives());
    drives.put(actuator.name(), Schedule.step(actuator.neutral(), actuator.neutral() + push));
    return new PlantRun(plain.startValues(), drives, PROBE_STEPS, PROBE_STEPS);
  }
}
