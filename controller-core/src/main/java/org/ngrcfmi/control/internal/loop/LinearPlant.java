package org.ngrcfmi.control.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Poles;

/**
 * A twin, linearised where it rests, and its loop with any linear controller. All values are
 * deviations from that rest.
 */
public final class LinearPlant {
  /** A response lasts for thirty rise times, and longer for a twin with a long memory. */
  private static final int SAMPLES = 240;

  private static final int SAMPLES_PER_ELEMENT = 6;

  /**
   * A gain counts each later sample less by this factor, so that an integrator has one, and an
   * oscillation averages out.
   */
  private static final double DISCOUNT = 1.005;

  /** One run of a linear controller. */
  @FunctionalInterface
  public interface Feedback {
    /**
     * Takes a reading of each of the twin's signals, and stores the commands that act in this
     * sample.
     */
    void step(double[] readings, double[] commands);
  }

  /**
   * Under noise: the largest RMS error of a tracked signal, and the largest RMS move of a command.
   */
  public record Noise(double error, double moves) {}

  private final DrivenModel model;
  private final List<Double> scales;
  private final int commands;
  private final int samples;
  private final int[] tracked;
  private final double[] jacobian;

  LinearPlant(TrackingTables tables, DrivenModel model, double[] point) {
    this.model = model;
    scales = tables.observer().rest().scales();
    commands = tables.limits().commands().size();
    samples = SAMPLES + SAMPLES_PER_ELEMENT * model.size;
    tracked = tables.reference().tracked().stream().mapToInt(SetPoints.Tracked::signal).toArray();
    jacobian = new double[model.signals * model.width];
    model.advance(point, 0, new double[model.size], 0);
    model.linearise(jacobian);
  }

  /** The factor by which its fastest divergence grows in a sample without control. */
  public double growth() {
    return Poles.sizes(transition().extractMatrix(0, model.history, 0, model.history))
        .max()
        .orElse(1);
  }

  /**
   * Each tracked signal by each command, in shares of their ranges. It is the transfer matrix just
   * beyond the largest pole: about the steady gain of a stable plant, and of any plant it has the
   * sign that feedback needs.
   */
  public SimpleMatrix gains() {
    double growth = growth();
    double discount = DISCOUNT * Math.max(1, growth * growth);
    var gains = new SimpleMatrix(tracked.length, commands);
    double[] next = new double[model.size];
    for (int j = 0; j < commands; j++) {
      double[] point = new double[model.width];
      point[model.size + j] = scales.get(model.signals + j);
      for (int k = 0; k < samples; k++) {
        advance(point, next);
        point[model.size + j] = 0;
        Arrays.setAll(point, i -> point[i] / discount);
        for (int s = 0; s < tracked.length; s++) {
          gains.set(s, j, gains.get(s, j) + point[tracked[s]] / scales.get(tracked[s]));
        }
      }
    }
    return gains;
  }

  /** {@code late} is how many samples the commands take to reach the plant. */
  public Sensitivity sensitivity(Supplier<Feedback> controller, int late) {
    double[][][] impulses = new double[commands][commands][samples];
    for (int pushed = 0; pushed < commands; pushed++) {
      var response = new Response(controller.get(), late);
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
   * Each of the {@code sensed} signals is read with white noise of a {@code share} of its scale.
   * The figures are shares of ranges.
   */
  public Noise noise(Supplier<Feedback> controller, int late, int[] sensed, double share) {
    double[] errors = new double[tracked.length];
    double[] moves = new double[commands];
    for (int signal : sensed) {
      var response = new Response(controller.get(), late);
      response.noise[signal] = share * scales.get(signal);
      double[] last = new double[commands];
      for (int k = 0; k < samples; k++) {
        response.step();
        for (int i = 0; i < errors.length; i++) {
          double error = response.plant[tracked[i]] / scales.get(tracked[i]);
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

  /** Moves a point on by one sample. {@code next} is room for a state. */
  void advance(double[] point, double[] next) {
    for (int i = 0; i < model.size; i++) {
      next[i] = i < model.signals ? 0 : point[model.source(i)];
      for (int v = 0; i < model.signals && v < model.width; v++) {
        next[i] += jacobian[i * model.width + v] * point[v];
      }
    }
    System.arraycopy(next, 0, point, 0, model.size);
  }

  /** The step of a filter's estimate: the samples, and then a disturbance on each signal. */
  SimpleMatrix transition() {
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

  /** The loop's motion after one sample of {@code loads} and {@code noise}. */
  private final class Response {
    final double[] loads = new double[commands];
    final double[] noise = new double[model.signals];
    final double[] command = new double[commands];
    final double[] plant = new double[model.width];
    private final double[] readings = new double[model.signals];
    private final double[] next = new double[model.size];
    private final double[][] queue;
    private final Feedback controller;
    private int sample;

    Response(Feedback controller, int late) {
      this.controller = controller;
      queue = new double[late + 1][commands];
    }

    void step() {
      Arrays.setAll(readings, s -> plant[s] + noise[s]);
      controller.step(readings, command);
      System.arraycopy(command, 0, queue[sample++ % queue.length], 0, commands);
      for (int j = 0; j < commands; j++) {
        plant[model.size + j] = queue[sample % queue.length][j] + loads[j];
      }
      advance(plant, next);
      Arrays.fill(loads, 0);
      Arrays.fill(noise, 0);
    }
  }
}
