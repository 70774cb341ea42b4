package org.ngrcfmi.track.trial;

import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ngrcfmi.control.TrackingProblem;

/** Something that can be simulated again and again, by several threads at once. */
@FunctionalInterface
public interface Plant {
  /**
   * Starts a fresh run. {@code inputs} are the actuators, the measured disturbances and the loads.
   */
  Simulation start(Conditions conditions, double[] inputs);

  /**
   * Among the values of {@link Conditions}: the second at which a plant with its own weather
   * starts.
   */
  String START_TIME = "$startTime";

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

    /**
     * Internal: on a random day of the year, if the plant has its own weather. The last weeks are
     * left for the run.
     */
    public Conditions inSeason(TrackingProblem problem, Random random) {
      Map<String, Double> all = new TreeMap<>(values);
      if (!problem.operation().weather().isEmpty()) {
        all.put(START_TIME, 86_400.0 * random.nextInt(340));
      }
      return with(all);
    }
  }

  /** One run. */
  interface Simulation extends AutoCloseable {
    /** Stores the problem's signals, from index 0. */
    void read(double[] signals);

    /** Replaces those of the inputs that are the plant's own weather with their present values. */
    default void readWeather(double[] inputs) {}

    /** Internal: lets a sample of the load in the plant's recordings act in the next step. */
    default void replayLoad(int sample) {}

    /** Advances by one sample with the inputs held. False if the plant cannot go on. */
    boolean step(double[] inputs);

    @Override
    default void close() {}
  }
}
