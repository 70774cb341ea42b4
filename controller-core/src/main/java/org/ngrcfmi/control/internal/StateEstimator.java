package org.ngrcfmi.control.internal;

import java.util.Arrays;

/**
 * The plant's state: the measurements as they are, or an extended Kalman filter on the twin.
 *
 * <p>After the samples, the state holds an offset of the parameter, which the filter estimates as
 * well. It stands for what the model gets wrong for good: a plant near a bifurcation answers almost
 * any steady error as it would answer a shift of its parameter.
 */
final class StateEstimator {
  final double[] state;
  private final LawTables tables;
  private final PlantModel model;
  private final int offset;
  private final int size;
  private final double[] covariance;
  private final double[] scratch;

  StateEstimator(LawTables tables) {
    this.tables = tables;
    model = tables.newModel();
    offset = model.stateSize();
    size = offset + 1;
    state = new double[size];
    covariance = new double[tables.filtered() ? size * size : 0];
    scratch = new double[covariance.length];
  }

  /** Assumes that the plant is {@code lead} samples ahead of a row of the reference. */
  void start(Track track, int row, double lead) {
    for (int i = 0; i < offset; i++) {
      state[i] = track.between(row - i / model.signals, lead, i % model.signals);
    }
    state[offset] = 0;
    if (tables.filtered()) {
      Arrays.fill(covariance, 0);
      for (int i = 0; i < offset; i++) {
        covariance[i * size + i] = tables.signals().get(i % model.signals).doubt().start();
      }
      covariance[offset * size + offset] = tables.offset().start();
    }
  }

  /** Takes in the sensors one at a time, which needs no matrix inverse. */
  void measure(double[] measured) {
    for (int k = 0; k < measured.length; k++) {
      LawTables.Sensor sensor = tables.sensors().get(k);
      if (tables.filtered()) {
        correct(sensor.signal(), measured[k], sensor.variance());
      } else {
        state[sensor.signal()] = measured[k];
      }
    }
  }

  /** How far the measurements are from the estimate, squared, each in units of its slack. */
  double squaredResidual(double[] measured) {
    double sum = 0;
    for (int k = 0; k < measured.length; k++) {
      LawTables.Sensor sensor = tables.sensors().get(k);
      double residual = (measured[k] - state[sensor.signal()]) / sensor.slack();
      sum += residual * residual;
    }
    return sum;
  }

  /** Moves on one sample. Without a filter the model is asked only if {@code needed}. */
  void predict(double[] acting, boolean needed) {
    if (!needed && !tables.filtered()) {
      model.age(state);
      return;
    }
    model.advance(state, acting, state[offset]);
    if (tables.filtered()) {
      model.linearise();
      multiplyAndTranspose(covariance, scratch);
      multiplyAndTranspose(scratch, covariance);
      for (int i = 0; i < size; i++) {
        // Measurements do not damp an asymmetry from rounding, so it must not be left to grow.
        for (int j = 0; j < i; j++) {
          covariance[j * size + i] = covariance[i * size + j];
        }
      }
      for (int signal = 0; signal < model.signals; signal++) {
        covariance[signal * size + signal] += tables.signals().get(signal).doubt().step();
      }
      covariance[offset * size + offset] += tables.offset().step();
    }
  }

  private void correct(int signal, double measured, double variance) {
    System.arraycopy(covariance, signal * size, scratch, 0, size);
    double total = scratch[signal] + variance;
    double innovation = measured - state[signal];
    for (int i = 0; i < size; i++) {
      double gain = scratch[i] / total;
      state[i] += gain * innovation;
      for (int j = 0; j < size; j++) {
        covariance[i * size + j] -= gain * scratch[j];
      }
    }
  }

  /** {@code to} = (A·{@code from})ᵀ, where A is the twin's Jacobian above a shift by one sample. */
  private void multiplyAndTranspose(double[] from, double[] to) {
    for (int column = 0; column < size; column++) {
      for (int row = 0; row < model.signals; row++) {
        double sum = 0;
        for (int v = 0; v < model.tapVariables(); v++) {
          sum += model.byTap(row, v) * from[model.stateIndex(v) * size + column];
        }
        to[column * size + row] = sum + model.byParameter(row) * from[offset * size + column];
      }
      for (int row = model.signals; row < offset; row++) {
        to[column * size + row] = from[(row - model.signals) * size + column];
      }
      to[column * size + offset] = from[offset * size + column];
    }
  }
}
