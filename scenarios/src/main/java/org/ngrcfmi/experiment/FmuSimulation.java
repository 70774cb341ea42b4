package org.ngrcfmi.experiment;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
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
  private final double startTime;

  /**
   * The positions, among a run's inputs, of those that are set and of the plant's own weather, and
   * room for each.
   */
  private final int[] set;

  private final int[] own;
  private final double[] written;
  private final double[] read;
  private final Model.Output weather;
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
    List<String> weathers = problem.operation().weather();
    set = IntStream.range(0, names.size()).filter(j -> !weathers.contains(names.get(j))).toArray();
    own = weathers.stream().mapToInt(names::indexOf).toArray();
    written = new double[set.length];
    read = new double[own.length];
    Map<String, Double> values = new TreeMap<>(conditions.values());
    startTime = requireNonNullElse(values.remove(Plant.START_TIME), 0.0);
    for (int j : set) {
      builder.start(names.get(j), start[j]);
    }
    instance = builder.start(values).create();
    try {
      inputs = instance.input(Arrays.stream(set).mapToObj(names::get).toList());
      weather = instance.output(weathers);
      signals = instance.output(problem.signals());
      instance.beginInitialization(startTime);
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
  public void readWeather(double[] values) {
    if (own.length > 0) {
      weather.read(read, 0);
    }
    for (int i = 0; i < own.length; i++) {
      values[own[i]] = read[i];
    }
  }

  @Override
  public boolean step(double[] values) {
    Arrays.setAll(written, i -> values[set[i]]);
    inputs.write(written);
    return instance.step(startTime + step * (double) sample++, step);
  }

  @Override
  public void close() {
    instance.close();
  }
}
