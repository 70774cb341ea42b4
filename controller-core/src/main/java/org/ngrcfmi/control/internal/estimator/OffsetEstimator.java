package org.ngrcfmi.control.internal.estimator;

import java.util.Collections;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Estimates the steady disturbance of a held signal by the integral of its error, and adds the
 * commands that cancel it. It reads the sensor itself, since a wrong twin biases a filter's
 * estimate.
 */
public final class OffsetEstimator {
  /**
   * The design.
   *
   * @param signal the one that is held, or -1 for none
   * @param sensor that signal's, or -1 if it has none
   * @param rate the share of the error that one sample adds to the estimate
   * @param effects of one unit of each command on the signal, at rest and in closed loop
   * @param commands that move it by one unit
   */
  public record Tables(
      int signal, int sensor, double rate, List<Double> effects, List<Double> commands) {
    public static Tables none(int actuators) {
      return new Tables(
          -1, -1, 0, Collections.nCopies(actuators, 0.0), Collections.nCopies(actuators, 0.0));
    }

    /** Writes what {@code estimator/offset.c} reads. */
    public void write(Section out) {
      out.add(signal, sensor, rate).add(effects).add(commands);
    }
  }

  private final Tables tables;
  private double offset;

  /** How much of the last commands' effect the limits took away. */
  private double withheld;

  public OffsetEstimator(Tables tables) {
    this.tables = tables;
  }

  public void start() {
    offset = 0;
    withheld = 0;
  }

  /**
   * Takes in the error from a row of the reference, unless a limit already keeps it from closing.
   */
  public void measure(Series reference, int row, double[] state, double[] measured) {
    if (tables.signal() < 0) {
      return;
    }
    double error =
        reference.get(row, tables.signal())
            - (tables.sensor() >= 0 ? measured[tables.sensor()] : state[tables.signal()]);
    if (withheld * error <= 0) {
      offset += tables.rate() * error;
    }
  }

  public void cancel(double[] wanted) {
    for (int j = 0; j < wanted.length; j++) {
      wanted[j] += tables.commands().get(j) * offset;
    }
  }

  public void issued(double[] wanted, double[] command) {
    withheld = 0;
    for (int j = 0; j < wanted.length; j++) {
      withheld += tables.effects().get(j) * (wanted[j] - command[j]);
    }
  }
}
