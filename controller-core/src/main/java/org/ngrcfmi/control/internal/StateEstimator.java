package org.ngrcfmi.control.internal;

import java.util.Arrays;

/** The plant's state: the measurements as they are, or an extended Kalman filter on the twin. */
final class StateEstimator {
  final double[] state;
  private final LawTables tables;
  private final PlantModel model;
  private final int size;
  private final double[] covariance;
  private final double[] scratch;

  StateEstimator(LawTables tables) {
    this.tables = tables;
    model = tables.newModel();
    size = model.stateSize();
    state = new double[size];
    covariance = new double[tables.filtered() ? size * size : 0];
    scratch = new double[covariance.length];
  }

  /** Assumes that the plant is at a row of the reference. */
  void start(Track track, int row) {
    System.arraycopy(model.stateAt(track.reference(), row), 0, state, 0, size);
    if (tables.filtered()) {
      Arrays.fill(covariance, 0);
      for (int i = 0; i < size; i++) {
        covariance[i * size + i] = tables.signals().get(i % model.signals).startVariance();
      }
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

  /** Moves on one sample. Without a filter the model is asked only if {@code needed}. */
  void predict(double[] acting, boolean needed) {
    if (!needed && !tables.filtered()) {
      model.age(state);
      return;
    }
    model.advance(state, acting);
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
        covariance[signal * size + signal] += tables.signals().get(signal).processVariance();
      }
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
        to[column * size + row] = sum;
      }
      for (int row = model.signals; row < size; row++) {
        to[column * size + row] = from[(row - model.signals) * size + column];
      }
    }
  }
}
