package org.ngrcfmi.cosim;

import java.util.List;
import java.util.OptionalDouble;

/**
 * Something that can be stepped through time. Values travel as doubles: integers exactly, false and
 * true as 0 and 1.
 *
 * <p>The call order is {@link #beginInitialization}, {@link #endInitialization}, then any number of
 * {@link #step} calls. Ports may be made at any time, and used once initialisation has begun. After
 * a {@link ModelFailedException} nothing more is called.
 */
public interface Model {
  /** The name that messages use. */
  String name();

  /**
   * A port that sets the named variables together.
   *
   * @throws InvalidModelException if one is unknown or cannot be set while the model runs
   */
  Input input(List<String> variables);

  /**
   * A port that reads the named variables together.
   *
   * @throws InvalidModelException if one is unknown or not a number
   */
  Output output(List<String> variables);

  default void beginInitialization(double startTime) {}

  default void endInitialization() {}

  /** Advances by {@code size} with inputs held; false if the model ends the run in this step. */
  boolean step(double time, double size);

  /** After {@link #step} returned false: the time that its outputs stand at, if they are valid. */
  default OptionalDouble endTime() {
    return OptionalDouble.empty();
  }

  /** Sets variables from values in the order of their names. */
  @FunctionalInterface
  interface Input {
    void write(double[] values);
  }

  /** Stores variables in the order of their names, from {@code offset} on. */
  @FunctionalInterface
  interface Output {
    void read(double[] target, int offset);
  }
}
