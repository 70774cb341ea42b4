package org.ngrcfmi.control.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * An extended Kalman filter on the twin, with a disturbance added to each signal's step. The
 * disturbances are random walks. They stand for loads and for what the twin gets wrong, and give
 * the controller its integral action.
 */
public final class DisturbanceFilter {

  /** The covariance starts afresh once a variance has grown by this factor. */
  private static final double RUNAWAY = 1e10;

  /** A measurement of one of the twin's signals; −1 if the twin has no use for it. */
  public record Sensor(int signal, double variance) {}

  /**
   * The filter's tables. The estimate is the twin's samples followed by the disturbances.
   *
   * @param start each signal's value, where no sensor gives it
   * @param resting each input's value before the first sample
   * @param initial the variance of each element of the estimate at the start
   * @param growth what each sample adds to those
   */
  public record Tables(
      List<Sensor> sensors,
      List<Double> start,
      List<Double> resting,
      List<Double> initial,
      List<Double> growth) {
    /** Writes what {@code estimator/disturbance.c} reads. */
    public void write(Section out) {
      out.add(sensors.size());
      sensors.forEach(sensor -> out.add(sensor.signal(), sensor.variance()));
      out.add(start).add(resting).add(initial).add(growth);
    }
  }

  private final Tables tables;
  private final DrivenModel model;
  private final int commands;
  private final int size;
  private final double[] estimate;
  private final double[] covariance;
  private final double[] scratch;
  private final double[] jacobian;
  private final double[] next;
  private final double[] point;
  private final double[] disturbances;
  private boolean started;

  /** The twin's first {@code commands} inputs are commanded, and the others measured. */
  public DisturbanceFilter(Tables tables, DrivenModel model, int commands) {
    this.tables = tables;
    this.model = model;
    this.commands = commands;
    size = model.history + model.signals;
    estimate = new double[size];
    covariance = new double[size * size];
    scratch = new double[size * size];
    jacobian = new double[model.signals * model.width];
    next = new double[model.size];
    point =
        model.atRest(
            tables.start(), tables.resting().stream().mapToDouble(Double::doubleValue).toArray());
    disturbances = new double[model.signals];
  }

  /** Whether there is an estimate. There is none until every sensor has given a number. */
  public boolean started() {
    return started;
  }

  /** The estimated state and the last known inputs, as a point of the model. Not a copy. */
  public double[] point() {
    return point;
  }

  /** What is added to each signal in every step. Not a copy. */
  public double[] disturbances() {
    return disturbances;
  }

  /** Takes in a sensor's reading. */
  public void correct(int sensor, double value) {
    Sensor own = tables.sensors().get(sensor);
    Kalman.correct(size, estimate, covariance, own.signal(), value, own.variance(), scratch);
    publish();
  }

  /** Takes over what the caller has changed in the {@link #point} and the {@link #disturbances}. */
  public void adopt() {
    System.arraycopy(point, 0, estimate, 0, model.history);
    System.arraycopy(disturbances, 0, estimate, model.history, model.signals);
  }

  /**
   * Stores the point after one more sample, during which {@code command} acts. The estimate stays.
   */
  public void ahead(double[] command, double[] result) {
    System.arraycopy(command, 0, point, model.size, commands);
    System.arraycopy(point, model.size, result, model.size, model.inputs);
    model.advance(point, 0, result, 0);
    for (int s = 0; s < model.signals; s++) {
      result[s] += disturbances[s];
    }
  }

  /** Moves on by one sample during which {@code command} acts. */
  public void predict(double[] command) {
    System.arraycopy(command, 0, point, model.size, commands);
    model.advance(point, 0, next, 0);
    System.arraycopy(next, model.history, point, model.history, model.size - model.history);
    if (!started) {
      return;
    }
    model.linearise(jacobian);
    for (int i = 0; i < model.history; i++) {
      estimate[i] = i < model.signals ? next[i] + estimate[model.history + i] : next[i];
      started &= Double.isFinite(estimate[i]);
    }
    multiplyAndTranspose(covariance, scratch);
    multiplyAndTranspose(scratch, covariance);
    Kalman.symmetrise(size, covariance);
    boolean bounded = true;
    for (int i = 0; i < size; i++) {
      covariance[i * size + i] += tables.growth().get(i);
      bounded &= covariance[i * size + i] <= RUNAWAY * tables.initial().get(i);
    }
    if (!bounded) {
      resetCovariance();
    }
    if (started) {
      publish();
    }
  }

  /** Starts afresh from the sensors' readings, which stand from {@code measured[at]} on. */
  public void start(double[] measured, int at) {
    for (int i = 0; i < size; i++) {
      estimate[i] = i < model.history ? tables.start().get(i % model.signals) : 0;
    }
    for (int k = 0; k < tables.sensors().size(); k++) {
      int signal = tables.sensors().get(k).signal();
      for (int i = signal; signal >= 0 && i < model.history; i += model.signals) {
        estimate[i] = measured[at + k];
      }
    }
    resetCovariance();
    publish();
    started = true;
  }

  /** The earlier samples of a signal share its error, as they do if the plant is at rest. */
  private void resetCovariance() {
    Arrays.fill(covariance, 0);
    for (int i = 0; i < size; i++) {
      for (int j = i % model.signals; i < model.history && j < model.history; j += model.signals) {
        covariance[i * size + j] = tables.initial().get(i);
      }
      covariance[i * size + i] = tables.initial().get(i);
    }
  }

  private void publish() {
    System.arraycopy(estimate, 0, point, 0, model.history);
    System.arraycopy(estimate, model.history, disturbances, 0, model.signals);
  }

  /** {@code to} = (F·{@code from})ᵀ, where F is the Jacobian of the estimate's step. */
  private void multiplyAndTranspose(double[] from, double[] to) {
    for (int column = 0; column < size; column++) {
      for (int row = 0; row < model.signals; row++) {
        double sum = from[(model.history + row) * size + column];
        for (int i = 0; i < model.history; i++) {
          sum += jacobian[row * model.width + i] * from[i * size + column];
        }
        to[column * size + row] = sum;
      }
      for (int row = model.signals; row < size; row++) {
        int source = row < model.history ? row - model.signals : row;
        to[column * size + row] = from[source * size + column];
      }
    }
  }
}
