package org.ngrcfmi.control.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The plant's state: the measurements as they are, or an extended Kalman filter on the twin.
 *
 * <p>After the samples, the state holds an offset of the parameter, which the filter estimates as
 * well. It stands for what the model gets wrong for good: a plant near a bifurcation answers almost
 * any steady error as it would answer a shift of its parameter.
 */
public final class StateEstimator {
  /** The variance of an estimate when the filter starts, and what each step adds to it. */
  public record Variance(double start, double step) {}

  /**
   * A measurement of a signal.
   *
   * @param variance of its noise
   * @param slack the unit of its distance from the estimate, wide enough to overlook its noise
   */
  public record Sensor(int signal, double variance, double slack) {}

  /**
   * The sensors and the covariances.
   *
   * @param filtered whether a Kalman filter estimates the state; else every signal is measured
   */
  public record Tables(
      boolean filtered, Variance offset, List<Variance> signals, List<Sensor> sensors) {
    /** Writes what {@code estimator/state.c} reads. */
    public void write(Section out) {
      out.add(filtered).add(offset.start(), offset.step());
      signals.forEach(signal -> out.add(signal.start(), signal.step()));
      out.add(sensors.size());
      sensors.forEach(sensor -> out.add(sensor.signal(), sensor.variance(), sensor.slack()));
    }
  }

  private final double[] state;
  private final Tables tables;
  private final PlantModel model;
  private final int offset;
  private final int size;
  private final double[] covariance;
  private final double[] scratch;

  public StateEstimator(Tables tables, PlantModel model) {
    this.tables = tables;
    this.model = model;
    offset = model.stateSize();
    size = offset + 1;
    state = new double[size];
    covariance = new double[tables.filtered() ? size * size : 0];
    scratch = new double[covariance.length];
  }

  /** The estimate itself, not a copy: the samples, newest first, and then the offset. */
  public double[] state() {
    return state;
  }

  /** Starts from the samples that the caller has put in the {@link #state}. */
  public void start() {
    state[offset] = 0;
    if (tables.filtered()) {
      Arrays.fill(covariance, 0);
      for (int i = 0; i < offset; i++) {
        covariance[i * size + i] = tables.signals().get(i % model.signals()).start();
      }
      covariance[offset * size + offset] = tables.offset().start();
    }
  }

  public void measure(double[] measured) {
    for (int k = 0; k < measured.length; k++) {
      Sensor sensor = tables.sensors().get(k);
      if (tables.filtered()) {
        Kalman.correct(
            size, state, covariance, sensor.signal(), measured[k], sensor.variance(), scratch);
      } else {
        state[sensor.signal()] = measured[k];
      }
    }
  }

  /** How far the measurements are from the estimate, squared, each in units of its slack. */
  public double squaredResidual(double[] measured) {
    double sum = 0;
    for (int k = 0; k < measured.length; k++) {
      Sensor sensor = tables.sensors().get(k);
      double residual = (measured[k] - state[sensor.signal()]) / sensor.slack();
      sum += residual * residual;
    }
    return sum;
  }

  /** Moves on one sample. Without a filter the model is asked only if {@code needed}. */
  public void predict(double[] acting, boolean needed) {
    if (!needed && !tables.filtered()) {
      model.age(state);
      return;
    }
    model.advance(state, acting, state[offset]);
    if (tables.filtered()) {
      model.linearise();
      multiplyAndTranspose(covariance, scratch);
      multiplyAndTranspose(scratch, covariance);
      Kalman.symmetrise(size, covariance);
      for (int signal = 0; signal < model.signals(); signal++) {
        covariance[signal * size + signal] += tables.signals().get(signal).step();
      }
      covariance[offset * size + offset] += tables.offset().step();
    }
  }

  /** {@code to} = (A·{@code from})ᵀ, where A is the twin's Jacobian above a shift by one sample. */
  private void multiplyAndTranspose(double[] from, double[] to) {
    for (int column = 0; column < size; column++) {
      for (int row = 0; row < model.signals(); row++) {
        double sum = 0;
        for (int v = 0; v < model.tapVariables(); v++) {
          sum += model.byTap(row, v) * from[model.stateIndex(v) * size + column];
        }
        to[column * size + row] = sum + model.byParameter(row) * from[offset * size + column];
      }
      for (int row = model.signals(); row < offset; row++) {
        to[column * size + row] = from[(row - model.signals()) * size + column];
      }
      to[column * size + offset] = from[offset * size + column];
    }
  }
}
