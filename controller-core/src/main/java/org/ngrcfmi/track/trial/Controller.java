package org.ngrcfmi.track.trial;

import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.control.internal.TrackingTables;

/** A set-point controller in one run: the Java law, or an exported FMU. */
public interface Controller extends AutoCloseable {
  /**
   * Takes the set points, the sensors, the measured disturbances, any applied commands, any edges
   * and prices, and any future values, and stores the commands.
   *
   * @return the phase, as the FMU gives it
   */
  int step(double[] inputs, double[] commands);

  /** Sets the FMU input of this name for the steps that follow. It is true at first. */
  default void enable(boolean enabled) {}

  @Override
  default void close() {}

  /** Makes the controllers of one design. {@code delayed} is the FMU's {@code outputDelay}. */
  @FunctionalInterface
  interface Source {
    Controller start(boolean delayed);
  }

  /** The Java law, which the FMU's runtime mirrors. */
  static Source of(TrackingDesign design) {
    TrackingTables tables = design.tables();
    return delayed -> {
      var law = new TrackingController(tables);
      return new Controller() {
        private boolean on = true;

        @Override
        public void enable(boolean enabled) {
          on = enabled;
        }

        @Override
        public int step(double[] inputs, double[] commands) {
          law.step(inputs, on, delayed);
          System.arraycopy(law.command(), 0, commands, 0, commands.length);
          return law.phase().code();
        }
      };
    };
  }
}
