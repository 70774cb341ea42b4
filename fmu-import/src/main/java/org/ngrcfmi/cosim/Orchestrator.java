package org.ngrcfmi.cosim;

import java.util.Arrays;
import java.util.List;

/**
 * A fixed-step master: add models, wire them by variable name, then run once. It initialises the
 * models but does not close them. Rows reach observers in blocks, and stepping allocates nothing.
 */
public final class Orchestrator {
  private static final int DEFAULT_BLOCK_SIZE = 256;

  private final Network network = new Network();
  private final double stepSize;
  private final Order order;
  private double startTime;
  private double[] extraPoints = {};
  private int blockSize = DEFAULT_BLOCK_SIZE;
  private boolean differences;
  private boolean used;

  public Orchestrator(double stepSize, Order order) {
    if (!(stepSize > 0 && Double.isFinite(stepSize))) {
      throw new InvalidModelException("the step size must be positive, not " + stepSize);
    }
    this.stepSize = stepSize;
    this.order = order;
  }

  /** The time of row 0; 0 by default. */
  public Orchestrator startTime(double time) {
    startTime = time;
    return this;
  }

  /** Also ends a step at each of these times, for models that take steps of any size. */
  public Orchestrator extraPoints(double... times) {
    extraPoints = Arrays.stream(times).sorted().toArray();
    return this;
  }

  /**
   * Gives each step the difference of its two times as its size, as FMPy does. By default all whole
   * steps have the very same size, so that a run's values do not depend on its start time; but then
   * time plus size can miss the next time by a rounding error, which some FMUs act on.
   */
  public Orchestrator stepByDifferences() {
    differences = true;
    return this;
  }

  /** The most steps between observer calls. With 1, an observer sees the models at its row. */
  public Orchestrator blockSize(int steps) {
    blockSize = steps;
    return this;
  }

  public Orchestrator add(Model model) {
    network.add(model);
    return this;
  }

  public Orchestrator connect(Model from, String output, Model to, String input) {
    network.feed(network.pin(to, input), network.pin(from, output), null);
    return this;
  }

  /** A connection with {@code noise} added in every step. Observers still see the true output. */
  public Orchestrator connect(Model from, String output, Model to, String input, Signal noise) {
    network.feed(network.pin(to, input), network.pin(from, output), noise);
    return this;
  }

  /** Sets an input before every step. The value for step 0 also holds during initialisation. */
  public Orchestrator drive(Model model, String input, Signal signal) {
    network.feed(network.pin(model, input), null, signal);
    return this;
  }

  /** Appends one column per variable to the rows. */
  public Orchestrator observe(Model model, List<String> variables) {
    variables.forEach(variable -> network.observe(network.pin(model, variable)));
    return this;
  }

  /**
   * Ends the run with the first row in which the variable is outside its bounds or not finite.
   * Either bound may be infinite.
   */
  public Orchestrator bound(Model model, String variable, double lower, double upper) {
    network.bound(network.pin(model, variable), lower, upper);
    return this;
  }

  /**
   * Runs for {@code steps} step sizes, which gives rows 0 to {@code steps}.
   *
   * @throws InvalidModelException before any model is initialised, if a variable cannot be used
   * @throws ModelFailedException after every whole row before the failure has been delivered
   */
  public Outcome run(long steps, Observer... observers) {
    return runUntil(startTime + steps * stepSize, observers);
  }

  /** Like {@link #run}, with a shorter last step where {@code stopTime} is between two steps. */
  public Outcome runUntil(double stopTime, Observer... observers) {
    if (used || network.models.isEmpty()) {
      throw new IllegalStateException("an orchestrator runs once, with at least one model");
    }
    used = true;
    if (!(Double.isFinite(startTime) && Double.isFinite(stopTime) && stopTime >= startTime)) {
      throw new InvalidModelException("cannot run from time " + startTime + " to " + stopTime);
    }
    if (stepSize < 4 * Math.ulp(Math.max(Math.abs(startTime), Math.abs(stopTime)))) {
      throw new InvalidModelException(
          "a step of "
              + stepSize
              + " is lost in rounding between "
              + startTime
              + " and "
              + stopTime);
    }
    Clock clock = new Clock(startTime, stepSize, stopTime, extraPoints, differences);
    return new Pass(network, order, clock, blockSize, observers).execute();
  }
}
