package org.ngrcfmi.app.study;

import java.util.List;
import java.util.Map;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.trial.PlantRun;
import org.ngrcfmi.app.transition.trial.TransitionPlant;
import org.ngrcfmi.app.transition.trial.TrialRunner;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.twin.Schedule;

/** The plant's FMU for a scan. Like the twin, it starts from where a training run ends. */
final class PlantDynamics implements Dynamics {
  private final TrialRunner runner;
  private final TransitionPlant plant;
  private final boolean switchable;
  private final int signal;
  private final int lead;
  private final double scale;
  private final List<Double> starts;

  PlantDynamics(Experiment experiment) {
    runner = experiment.runner();
    plant = experiment.plant();
    switchable = experiment.isSwitchable();
    signal = plant.settings().signals().indexOf(experiment.scenario().goal().observe());
    lead = experiment.scenario().training().samples() - 1;
    List<Run> runs = experiment.recordings().runs();
    scale = Spread.ofColumns(runs.stream().map(Run::signals).toList()).get(signal).width();
    starts = runs.stream().map(run -> run.inputs().get(0, 0)).distinct().toList();
  }

  @Override
  public double step() {
    return plant.settings().step();
  }

  @Override
  public double scale() {
    return scale;
  }

  @Override
  public List<Double> starts() {
    return starts;
  }

  /** A parameter that is fixed once the FMU runs has the schedule's last value all along. */
  @Override
  public double[] run(int start, Schedule schedule, int steps) {
    List<Schedule.Point> later =
        schedule.points().stream()
            .map(point -> new Schedule.Point(point.time() + lead * step(), point.value()))
            .toList();
    Schedule drive = switchable ? new Schedule(later) : Schedule.constant(schedule.last());
    var run =
        new PlantRun(Map.of(), Map.of(plant.settings().parameter(), drive), lead + steps, lead + 1);
    return runner.run(plant, run).signals().column(signal);
  }
}
