package org.ngrcfmi.app.transition;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.app.scenario.TrainingSettings;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.transition.trial.Draws;
import org.ngrcfmi.app.transition.trial.PlantRun;
import org.ngrcfmi.app.transition.trial.TransitionPlant;
import org.ngrcfmi.app.transition.trial.TrialRunner;
import org.ngrcfmi.cosim.Signal;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.twin.Schedule;

/** Records the training runs, each from the plant's start state, transient included. */
record Recorder(
    TrialRunner runner,
    TransitionPlant plant,
    TrainingSettings training,
    int seed,
    Progress progress) {

  /** Leaves out runs that fail, with a warning. */
  Recordings record() {
    PlantSettings settings = plant.settings();
    int count = training.values().size() * training.repeats();
    List<PlantRun> asked = IntStream.range(0, count).mapToObj(this::run).toList();
    Iterator<PlantRun> pending = asked.iterator();
    List<Run> runs = new ArrayList<>();
    progress.begin("Recording", count);
    runner.run(
        plant,
        asked,
        result -> {
          PlantRun run = pending.next();
          if (result.failure() == null) {
            runs.add(new Run(result.signals(), inputs(run, settings.twinInputs(), result)));
          } else {
            progress.warn("the run at " + describe(run) + " is left out: " + result.failure());
          }
          progress.advance();
        });
    if (runs.isEmpty()
        || Spread.ofColumns(runs.stream().map(Run::inputs).toList()).get(0).width() == 0) {
      throw new GoalNotMetException(
          ("%s of %s training runs survived, and a twin needs two values of %s. Choose training"
                  + " values or start values at which the plant runs, or check 'plant.fails-when'.")
              .formatted(runs.size(), count, settings.parameter()));
    }
    return new Recordings(
        settings.signals(), settings.twinInputs(), settings.step(), withNoise(runs));
  }

  /** Training run number {@code index}. */
  PlantRun run(int index) {
    var draws = new Draws(seed, Draws.Purpose.TRAINING, index);
    Map<String, Object> start = draws.within(training.startRanges());
    Map<String, Double> point = training.values().get(index / training.repeats());
    Map<String, List<Schedule.Point>> points = new LinkedHashMap<>();
    int hold = training.switchEvery() != null ? training.switchEvery() : training.samples();
    double step = plant.settings().step();
    for (int row = 0; row < training.samples(); row += hold) {
      for (Map.Entry<String, Double> input : point.entrySet()) {
        List<Schedule.Point> held = points.computeIfAbsent(input.getKey(), n -> new ArrayList<>());
        held.add(new Schedule.Point(row * step, input.getValue()));
        held.add(new Schedule.Point((row + hold - 0.5) * step, input.getValue()));
      }
      point = training.values().get(draws.whole(new Range(0, training.values().size() - 1)));
    }
    Map<String, Schedule> drives = new LinkedHashMap<>();
    points.forEach((name, held) -> drives.put(name, new Schedule(held)));
    return new PlantRun(start, drives, training.samples() - 1, 0);
  }

  /** What drove the named inputs at each of a result's rows. */
  Series inputs(PlantRun run, List<String> names, PlantRun.Result result) {
    List<Schedule> schedules = names.stream().map(run.drives()::get).toList();
    var inputs = new Series.Builder(names.size(), result.signals().rows());
    double[] values = new double[names.size()];
    for (int row = 0; row < result.signals().rows(); row++) {
      for (int i = 0; i < values.length; i++) {
        values[i] = schedules.get(i).at(row * plant.settings().step());
      }
      inputs.add(values);
    }
    return inputs.build();
  }

  private List<Run> withNoise(List<Run> runs) {
    if (training.noise() == 0) {
      return runs;
    }
    List<Spread> spreads = Spread.ofColumns(runs.stream().map(Run::signals).toList());
    Signal noise = new Draws(seed, Draws.Purpose.RECORDING_NOISE, 0).noise(training.noise());
    List<Run> noisy = new ArrayList<>();
    long draw = 0;
    for (Run run : runs) {
      double[][] rows = run.signals().toRows();
      for (double[] row : rows) {
        for (int signal = 0; signal < row.length; signal++) {
          row[signal] += spreads.get(signal).deviation() * noise.at(draw++, 0);
        }
      }
      noisy.add(new Run(Series.of(rows), run.inputs()));
    }
    return noisy;
  }

  private static String describe(PlantRun run) {
    return run.drives().entrySet().stream()
        .map(drive -> drive.getKey() + " = " + Numbers.plain(drive.getValue().first()))
        .collect(Collectors.joining(", "));
  }
}
