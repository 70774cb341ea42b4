package org.ngrcfmi.control.internal.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.estimator.RestSearch;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.Riccati;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.Triangle;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * A set-point controller and its own twin, linearised where they rest. Its responses cost a small
 * part of a trial, so the tuning can afford them for every candidate.
 */
public final class LinearLoop {
  /**
   * The twin rests if no signal moves by this share of its usual change. The filter takes up the
   * rest.
   */
  private static final double AT_REST = 0.2;

  /**
   * The nudge by which the law's gain on a disturbance is found, as a share of the signal's usual
   * change.
   */
  private static final double NUDGE = 0.01;

  /** A prediction, a sweep and its step solve a linear problem exactly. */
  private static final int PASSES = 3;

  /** The filter's covariance is that after 2¹⁰ samples. */
  private static final int DOUBLINGS = 10;

  /** A response lasts for thirty rise times, and longer for a twin with a long memory. */
  private static final int SAMPLES = 240;

  private static final int SAMPLES_PER_ELEMENT = 6;

  /**
   * Under noise: the largest RMS error of a tracked signal, and the largest RMS move of a command.
   */
  public record Noise(double error, double moves) {}

  private final TrackingTables tables;
  private final DrivenModel model;
  private final List<Double> scales;
  private final int commands;
  private final int samples;
  private final int[] sensed;
  private final double[] jacobian;

  /** The commands by the state and then the disturbances, and the estimate by the innovations. */
  private final double[][] lawGains;

  private final double[][] filterGains;

  private LinearLoop(TrackingTables tables, DrivenModel model, double[] point, double[] offsets) {
    this.tables = tables;
    this.model = model;
    scales = tables.observer().rest().scales();
    commands = tables.limits().commands().size();
    samples = SAMPLES + SAMPLES_PER_ELEMENT * model.size;
    sensed = sensors().stream().mapToInt(DisturbanceFilter.Sensor::signal).toArray();
    jacobian = new double[model.signals * model.width];
    model.advance(point, 0, new double[model.size], 0);
    model.linearise(jacobian);
    lawGains = lawGains(point, offsets);
    filterGains = filterGains();
  }

  /**
   * The loop with each set point at a share of its range, if the twin can rest there within the
   * limits.
   */
  public static Optional<LinearLoop> at(TrackingTables tables, double share) {
    var model = new DrivenModel(tables.twin());
    List<Double> levels =
        new ArrayList<>(tables.twin().signalSpreads().stream().map(Spread::mean).toList());
    List<Limits.Command> limits = tables.limits().commands();
    boolean[] free = new boolean[model.signals + limits.size()];
    Arrays.fill(free, true);
    for (SetPoints.Tracked one : tables.reference().tracked()) {
      levels.set(one.signal(), one.min() + share * (one.max() - one.min()));
      free[one.signal()] = false;
    }
    double[] inputs =
        IntStream.range(0, model.inputs)
            .mapToDouble(
                j ->
                    j < limits.size()
                        ? limits.get(j).clip(tables.twin().inputSpreads().get(j).mean())
                        : tables.observer().filter().resting().get(j))
            .toArray();
    double[] point = model.atRest(levels, inputs);
    var search = new RestSearch(tables.observer().rest(), model, tables.limits());
    double[] offsets = new double[model.signals];
    for (int i = 0; i < RestSearch.STEPS; i++) {
      search.step(point, offsets, free);
    }
    search.motion(point, offsets);
    Arrays.setAll(offsets, s -> -offsets[s]);
    boolean rests =
        IntStream.range(0, offsets.length)
            .allMatch(
                s -> Math.abs(offsets[s]) < AT_REST * tables.observer().rest().changes().get(s));
    return rests ? Optional.of(new LinearLoop(tables, model, point, offsets)) : Optional.empty();
  }

  /** The factor by which the plant's fastest divergence grows in a sample without control. */
  public double growth() {
    return transition()
        .extractMatrix(0, model.history, 0, model.history)
        .eig()
        .getEigenvalues()
        .stream()
        .mapToDouble(Complex_F64::getMagnitude)
        .max()
        .orElse(1);
  }

  /**
   * {@code late} is how many further samples the commands take, of which the controller knows
   * nothing.
   */
  public Sensitivity sensitivity(boolean delayed, int late) {
    double[][][] impulses = new double[commands][commands][samples];
    for (int pushed = 0; pushed < commands; pushed++) {
      var response = new Response(delayed, late);
      response.loads[pushed] = scales.get(model.signals + pushed);
      for (int k = 0; k < samples; k++) {
        response.step();
        for (int j = 0; j < commands; j++) {
          impulses[pushed][j][k] = response.plant[model.size + j] / scales.get(model.signals + j);
        }
      }
    }
    return new Sensitivity(impulses);
  }

  /**
   * Each sensor has white noise of a {@code share} of its scale. The figures are shares of ranges.
   */
  public Noise noise(boolean delayed, int late, double share) {
    List<SetPoints.Tracked> tracked = tables.reference().tracked();
    double[] errors = new double[tracked.size()];
    double[] moves = new double[commands];
    for (int sensor = 0; sensor < sensed.length; sensor++) {
      var response = new Response(delayed, late);
      response.noise[sensor] = share * scales.get(sensed[sensor]);
      double[] last = new double[commands];
      for (int k = 0; k < samples; k++) {
        response.step();
        for (int i = 0; i < errors.length; i++) {
          double error =
              response.plant[tracked.get(i).signal()] / scales.get(tracked.get(i).signal());
          errors[i] += error * error;
        }
        for (int j = 0; j < commands; j++) {
          double move = (response.command[j] - last[j]) / scales.get(model.signals + j);
          moves[j] += move * move;
          last[j] = response.command[j];
        }
      }
    }
    return new Noise(
        Math.sqrt(Arrays.stream(errors).max().orElseThrow()),
        Math.sqrt(Arrays.stream(moves).max().orElseThrow()));
  }

  /**
   * The loop's motion after one sample of {@code loads} and {@code noise}, as deviations from rest.
   */
  private final class Response {
    final double[] loads = new double[commands];
    final double[] noise = new double[sensed.length];
    final double[] command = new double[commands];
    final double[] plant = new double[model.width];
    private final double[] estimate = new double[model.width];
    private final double[] offsets = new double[model.signals];
    private final double[] innovations = new double[sensed.length];
    private final double[] next = new double[model.size];
    private final double[][] queue;
    private final boolean delayed;
    private int sample;

    Response(boolean delayed, int late) {
      this.delayed = delayed;
      queue = new double[late + 1][commands];
    }

    void step() {
      Arrays.setAll(innovations, k -> plant[sensed[k]] + noise[k] - estimate[sensed[k]]);
      for (int i = 0; i < model.history; i++) {
        estimate[i] += Triangle.dot(filterGains[i], innovations, innovations.length);
      }
      for (int s = 0; s < offsets.length; s++) {
        offsets[s] += Triangle.dot(filterGains[model.history + s], innovations, innovations.length);
      }
      if (!delayed) {
        control();
      }
      System.arraycopy(command, 0, estimate, model.size, commands);
      System.arraycopy(command, 0, queue[sample++ % queue.length], 0, commands);
      for (int j = 0; j < commands; j++) {
        plant[model.size + j] = queue[sample % queue.length][j] + loads[j];
      }
      advance(plant);
      advance(estimate);
      for (int s = 0; s < offsets.length; s++) {
        estimate[s] += offsets[s];
      }
      if (delayed) {
        control();
      }
      Arrays.fill(loads, 0);
      Arrays.fill(noise, 0);
    }

    private void control() {
      for (int j = 0; j < commands; j++) {
        command[j] = Triangle.dot(lawGains[j], estimate, model.size);
        for (int s = 0; s < offsets.length; s++) {
          command[j] += lawGains[j][model.size + s] * offsets[s];
        }
      }
    }

    private void advance(double[] point) {
      for (int i = 0; i < model.size; i++) {
        next[i] = i < model.signals ? 0 : point[model.source(i)];
        for (int v = 0; i < model.signals && v < model.width; v++) {
          next[i] += jacobian[i * model.width + v] * point[v];
        }
      }
      System.arraycopy(next, 0, point, 0, model.size);
    }
  }

  /** The law's own solver gives them, with no limit or bound in its way. */
  private double[][] lawGains(double[] point, double[] offsets) {
    PredictiveLaw.Tables own = tables.law();
    var open =
        new Limits.Command(
            0, 0, -Double.MAX_VALUE / 4, Double.MAX_VALUE / 4, Double.POSITIVE_INFINITY);
    var law =
        new PredictiveLaw(
            new PredictiveLaw.Tables(
                own.horizon(), PASSES, own.tolerance(), 0, own.terms(), own.terminal()),
            model,
            new Limits(Collections.nCopies(commands, open)));
    HorizonData.hold(law.data().references, Arrays.copyOf(point, model.signals), 0);
    HorizonData.hold(law.data().disturbances, point, model.size + commands);
    Arrays.fill(law.data().lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(law.data().upper, Double.POSITIVE_INFINITY);
    // A fresh start plans along rest and sees no disturbance, so the nudges come after it.
    law.solve(point, offsets);
    double[][] gains = new double[commands][model.size + model.signals];
    for (int s = 0; s < model.signals; s++) {
      double nudge = NUDGE * tables.observer().rest().changes().get(s);
      double[] nudged = offsets.clone();
      nudged[s] += nudge;

      boolean solved = law.solve(point, nudged) != PredictiveLaw.Status.NO_PLAN;
      for (int j = 0; j < commands; j++) {
        gains[j][model.size + s] =
            solved ? (law.command(0, j) - point[model.size + j]) / nudge : Double.NaN;
        for (int i = 0; i < model.size; i++) {
          gains[j][i] = law.gain(j, i);
        }
      }
    }
    return gains;
  }

  /** The steady Kalman gains, from the dual Riccati equation in units of the scales. */
  private double[][] filterGains() {
    int size = model.history + model.signals;
    SimpleMatrix up =
        SimpleMatrix.diag(
            IntStream.range(0, size).mapToDouble(i -> scales.get(i % model.signals)).toArray());
    SimpleMatrix down =
        SimpleMatrix.diag(IntStream.range(0, size).mapToDouble(i -> 1 / up.get(i, i)).toArray());
    var seen = new SimpleMatrix(sensed.length, size);
    for (int k = 0; k < sensed.length; k++) {
      seen.set(k, sensed[k], scales.get(sensed[k]));
    }
    SimpleMatrix noise =
        SimpleMatrix.diag(
            sensors().stream().mapToDouble(DisturbanceFilter.Sensor::variance).toArray());
    SimpleMatrix growth =
        SimpleMatrix.diag(
            tables.observer().filter().growth().stream()
                .mapToDouble(Double::doubleValue)
                .toArray());
    SimpleMatrix covariance =
        Riccati.costToGo(
            down.mult(transition()).mult(up).transpose(),
            seen.transpose(),
            down.mult(growth).mult(down),
            noise,
            new SimpleMatrix(size, sensed.length),
            DOUBLINGS);
    SimpleMatrix shared = covariance.mult(seen.transpose());
    return up.mult(shared).mult(seen.mult(shared).plus(noise).invert()).toArray2();
  }

  /** The step of the filter's estimate: the samples, and then the disturbances. */
  private SimpleMatrix transition() {
    int size = model.history + model.signals;
    var step = new SimpleMatrix(size, size);
    for (int i = 0; i < size; i++) {
      step.set(
          i, i < model.signals ? model.history + i : i < model.history ? i - model.signals : i, 1);
      for (int h = 0; i < model.signals && h < model.history; h++) {
        step.set(i, h, jacobian[i * model.width + h]);
      }
    }
    return step;
  }

  private List<DisturbanceFilter.Sensor> sensors() {
    return tables.observer().filter().sensors().stream().filter(s -> s.signal() >= 0).toList();
  }
}
