package org.ngrcfmi.control.internal.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.estimator.RestSearch;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.PriceCost;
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

  private final TrackingTables tables;
  private final DrivenModel model;
  private final List<Double> scales;
  private final int commands;

  private final int[] sensed;
  private final LinearPlant plant;

  /** The commands by the state and then the disturbances, and the estimate by the innovations. */
  private final double[][] lawGains;

  private final double[][] filterGains;

  private LinearLoop(TrackingTables tables, DrivenModel model, double[] point, double[] offsets) {
    this.tables = tables;
    this.model = model;
    scales = tables.observer().rest().scales();
    commands = tables.limits().commands().size();

    sensed = sensors().stream().mapToInt(DisturbanceFilter.Sensor::signal).toArray();
    plant = new LinearPlant(tables, model, point);
    lawGains = lawGains(point, offsets);
    filterGains = filterGains();
  }

  /**
   * The loops near both ends of the set points' ranges and in the middle, as far as the twin can
   * rest there.
   */
  public static List<LinearLoop> across(TrackingTables tables) {
    return tables.reference().tracked().isEmpty()
        ? List.of()
        : Stream.of(0.02, 0.5, 0.98).flatMap(level -> at(tables, level).stream()).toList();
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

  public LinearPlant plant() {
    return plant;
  }

  /**
   * {@code late} is how many further samples the commands take, of which the controller knows
   * nothing.
   */
  public Sensitivity sensitivity(boolean delayed, int late) {
    return plant.sensitivity(() -> new Law(delayed), late);
  }

  /** Each sensor has white noise of a {@code share} of its scale. */
  public LinearPlant.Noise noise(boolean delayed, int late, double share) {
    return plant.noise(() -> new Law(delayed), late, sensed, share);
  }

  /**
   * The filter and the law. If {@code delayed}, each command acts in the sample after the one that
   * finds it.
   */
  private final class Law implements LinearPlant.Feedback {
    private final double[] command = new double[commands];
    private final double[] estimate = new double[model.width];
    private final double[] offsets = new double[model.signals];
    private final double[] innovations = new double[sensed.length];
    private final double[] next = new double[model.size];
    private final boolean delayed;

    Law(boolean delayed) {
      this.delayed = delayed;
    }

    @Override
    public void step(double[] readings, double[] acting) {
      Arrays.setAll(innovations, k -> readings[sensed[k]] - estimate[sensed[k]]);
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
      System.arraycopy(command, 0, acting, 0, commands);
      plant.advance(estimate, next);
      for (int s = 0; s < offsets.length; s++) {
        estimate[s] += offsets[s];
      }
      if (delayed) {
        control();
      }
    }

    private void control() {
      for (int j = 0; j < commands; j++) {
        command[j] = Triangle.dot(lawGains[j], estimate, model.size);
        for (int s = 0; s < offsets.length; s++) {
          command[j] += lawGains[j][model.size + s] * offsets[s];
        }
      }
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
                own.horizon(),
                PASSES,
                own.tolerance(),
                0,
                own.terms().stream().filter(term -> !(term instanceof PriceCost)).toList(),
                own.terminal()),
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
            down.mult(plant.transition()).mult(up).transpose(),
            seen.transpose(),
            down.mult(growth).mult(down),
            noise,
            new SimpleMatrix(size, sensed.length),
            DOUBLINGS);
    SimpleMatrix shared = covariance.mult(seen.transpose());
    return up.mult(shared).mult(seen.mult(shared).plus(noise).invert()).toArray2();
  }

  private List<DisturbanceFilter.Sensor> sensors() {
    return tables.observer().filter().sensors().stream().filter(s -> s.signal() >= 0).toList();
  }
}
