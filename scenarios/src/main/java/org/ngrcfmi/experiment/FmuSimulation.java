package org.ngrcfmi.experiment;

import java.util.List;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.fmi.InstanceBuilder;
import org.ngrcfmi.track.trial.Plant;

/** One run of a plant FMU. A failure of the FMU is thrown, and ends the worker's task. */
final class FmuSimulation implements Plant.Simulation {
  /** The plant as a worker is told of it. */
  record Source(FmuPlant plant, TrackingProblem problem) implements Plant {
    @Override
    public Simulation start(Conditions conditions, double[] inputs) {
      return new FmuSimulation(
          plant, Models.plant(plant.file(), plant.startValues()), problem, conditions, inputs);
    }
  }

  private final FmuInstance instance;
  private final Model.Input inputs;
  private final Model.Output signals;
  private final double step;
  private long sample;

  FmuSimulation(
      FmuPlant plant,
      Fmu fmu,
      TrackingProblem problem,
      Plant.Conditions conditions,
      double[] start) {
    step = conditions.step();
    List<String> names = problem.driven().stream().map(Band::name).toList();
    double grid = plant.fixedStep(fmu);
    long parts = grid > 0 ? Math.round(step / grid) : 0;
    boolean onGrid = parts > 1 && Math.abs(step / grid - (double) parts) < 1e-6;
    InstanceBuilder builder =
        plant
            .instance(fmu)
            .subSteps(onGrid ? (int) Math.min(parts, Integer.MAX_VALUE) : conditions.subSteps());
    for (int j = 0; j < start.length; j++) {
      builder.start(names.get(j), start[j]);
    }
    instance = builder.start(conditions.values()).create();
    try {
      inputs = instance.input(names);
      signals = instance.output(problem.signals());
      instance.beginInitialization(0);
      instance.endInitialization();
    } catch (RuntimeException e) {
      instance.close();
      throw e;
    }
  }

  @Override
  public void read(double[] values) {
    signals.read(values, 0);
  }

  @Override
  public boolean step(double[] values) {
    inputs.write(values);
    return instance.step(step * (double) sample++, step);
  }

  @Override
  public void close() {
    instance.close();
  }
}
