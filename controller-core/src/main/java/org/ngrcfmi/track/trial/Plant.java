package org.ngrcfmi.track.trial;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Something that can be simulated again and again, by several threads at once. */
@FunctionalInterface
public interface Plant {
  /**
   * Starts a fresh run. {@code inputs} are the actuators, the measured disturbances and the loads.
   */
  Simulation start(Conditions conditions, double[] inputs);

  /**
   * How a run is stepped, and where its plant differs from the model.
   *
   * @param subSteps the plant's own steps in each sample
   * @param values of parameters and initial states, by name
   */
  record Conditions(double step, int subSteps, Map<String, Double> values) {
    public Conditions {
      values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    public Conditions with(Map<String, Double> others) {
      return new Conditions(step, subSteps, others);
    }
  }

  /** One run. */
  interface Simulation extends AutoCloseable {
    /** Stores the problem's signals, from index 0. */
    void read(double[] signals);

    /** Advances by one sample with the inputs held. False if the plant cannot go on. */
    boolean step(double[] inputs);

    @Override
    default void close() {}
  }
}
