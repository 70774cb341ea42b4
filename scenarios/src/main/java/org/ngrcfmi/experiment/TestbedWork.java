package org.ngrcfmi.experiment;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.worker.Job;

/**
 * A batch of a {@link FmuTestbed}: either drives, or trials under each of the designs, or trials
 * under a controller FMU or a PID.
 */
@SuppressWarnings("deprecation")
record TestbedWork(
    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) Plant plant,
    TrackingProblem problem,
    List<Drive> drives,
    List<TrackingDesign> designs,
    @Nullable String controller,
    @Nullable Pid pid,
    List<Trial> trials)
    implements Work {
  int[] tasks() {
    return IntStream.range(0, drives.size() + trials.size() * Math.max(1, designs.size()))
        .toArray();
  }

  @Override
  public Job start(Models models) {
    return (task, result) -> {
      Optional<String> failure =
          drives.isEmpty()
              ? trial(task, models, Wire.rowsTo(result))
              : drives.get(task).run(problem, plant, Wire.rowsTo(result));
      if (failure.isPresent()) {
        throw new ModelFailedException("", Double.NaN, failure.get(), List.of());
      }
    };
  }

  private Optional<String> trial(int task, Models models, Consumer<double[]> rows)
      throws IOException {
    Trial trial = trials.get(task % trials.size());
    if (pid != null) {
      return trial.run(problem, plant, pid.on(problem, trial.conditions().step()), rows);
    }
    Fmu fmu =
        controller != null
            ? models.controller(controller)
            : models.controller(designs.get(task / trials.size()));
    return trial.run(
        problem,
        plant,
        delayed -> new FmuController(fmu, problem, trial.conditions().step(), delayed),
        rows);
  }
}
