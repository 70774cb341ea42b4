package org.ngrcfmi.app.transition.trial;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.worker.Job;

/** The worker's side of {@link PlantRun}s. */
record PlantWork(TransitionPlant plant, List<PlantRun> runs) implements Work {
  @Override
  public Job start(Models models) {
    return (task, result) -> run(runs.get(task), plant.opened(), Wire.rowsTo(result));
  }

  private void run(PlantRun run, Fmu fmu, Consumer<double[]> result) {
    Map<String, Object> start = new LinkedHashMap<>(run.startValues());
    run.drives().forEach((name, schedule) -> start.put(name, schedule.first()));
    try (FmuInstance instance = plant.instance(fmu, start).create()) {
      var master = new Orchestrator(plant.settings().step(), Order.JACOBI).add(instance);
      run.drives()
          .forEach(
              (name, schedule) -> {
                if (schedule.points().stream()
                    .anyMatch(point -> point.value() != schedule.first())) {
                  master.drive(instance, name, (step, time) -> schedule.at(time));
                }
              });
      plant.watch(master, instance);
      Outcome outcome =
          master.run(
              run.steps(),
              rows ->
                  IntStream.range(0, rows.count())
                      .filter(row -> rows.step(row) >= run.firstRow())
                      .forEach(row -> result.accept(rows.row(row))));
      if (!outcome.completed()) {
        throw new ModelFailedException(
            fmu.name(), outcome.time(), plant.reason(outcome), List.of());
      }
    }
  }
}
