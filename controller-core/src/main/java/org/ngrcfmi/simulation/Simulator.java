package org.ngrcfmi.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.StoredTwin;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.model.Section;

/** A twin of any kind as a simulation model. Immutable, and safe to share between threads. */
public abstract sealed class Simulator permits RegimeSimulator, DrivenSimulator {
  static final int SETTLING_STEPS = 10_000;

  /** The most anchors that a start is sought from. */
  static final int MAX_ANCHORS = 1024;

  /** A value this share of its data's width beyond them is still near them. */
  public static final double NEAR = 0.1;

  /** One run. */
  public interface Motion {
    /** The present value of a signal. */
    double get(int signal);

    /** Advances one sample under these inputs; false if the run diverged. */
    boolean step(double[] inputs);
  }

  Simulator() {}

  public static Simulator of(Twin twin) {
    return new RegimeSimulator(twin);
  }

  public static Simulator of(MeasuredTwin twin) {
    return new DrivenSimulator(
        twin.causal(), twin.start(), twin.signalSpreads(), twin.inputSpreads());
  }

  /** The stored twin that follows moving inputs best. */
  public static Simulator of(StoredTwin stored) {
    DrivenTwin explored = stored.explored();
    if (explored != null) {
      return of(new MeasuredTwin.Fit(explored, false, 0));
    }
    return stored.measured() != null ? of(stored.measured()) : of(requireNonNull(stored.regimes()));
  }

  static Simulator of(MeasuredTwin.Fit fit) {
    List<Spread> signals = fit.twin().signalSpreads();
    return new DrivenSimulator(
        fit, signals.stream().map(Spread::mean).toList(), signals, fit.twin().inputSpreads());
  }

  public abstract List<String> signals();

  public abstract List<String> inputs();

  /** Seconds between samples. */
  public abstract double step();

  /** Where each signal lay in training. */
  public abstract List<Spread> signalSpreads();

  /** Where each input lay in training. */
  public abstract List<Spread> inputSpreads();

  /** The value of each input where none is given. */
  public abstract List<Double> inputValues();

  /** Signals that the plant has been at. */
  public abstract List<Double> start();

  /** Whether constant inputs lead to a lasting motion. They do not if the plant integrates. */
  public abstract boolean settles();

  /** The fewest rows that a run can start from. */
  public abstract int leastHistory();

  /** The most rows that have a bearing on a run's start. */
  public abstract int usefulHistory();

  /**
   * A run from the motion that constant inputs lead to, or else from rest at {@link #start}.
   *
   * @throws GoalNotMetException if the twin diverges under them
   */
  public abstract Motion settled(double[] inputs);

  /** A run from a row of a recording, which sees no later signals. */
  public abstract Motion after(Run run, int row);

  /** What the twin's FMU loads. */
  public abstract byte[] resource();

  /** The inputs that act from a row of a recording to the next. */
  double[] inputsAt(Run run, int row) {
    return run.inputs().row(row);
  }

  /** Predicts the rows after {@code from}, up to {@code to}. It is shorter if the twin diverges. */
  Series freeRun(Run run, int from, int to) {
    Motion motion = after(run, from);
    var rows = new Series.Builder(signals().size(), to - from);
    double[] sample = new double[signals().size()];
    for (int row = from; row < to && motion.step(inputsAt(run, row)); row++) {
      Arrays.setAll(sample, motion::get);
      rows.add(sample);
    }
    return rows.build();
  }

  /** Writes what {@code simulator/freerun.c} reads. An anchor is an input's value and a history. */
  void writeStart(
      Section out, Bounds bounds, int signals, int approachSteps, List<double[]> anchors) {
    for (int s = 0; s < signals; s++) {
      out.add(bounds.low(s), bounds.high(s));
    }
    signalSpreads().forEach(s -> out.add(s.min() - NEAR * s.width(), s.max() + NEAR * s.width()));
    // A twin of regimes is made to go beyond the recorded values of its inputs.
    double room = this instanceof DrivenSimulator ? NEAR : Double.POSITIVE_INFINITY;
    inputSpreads().forEach(s -> out.add(s.min() - room * s.width(), s.max() + room * s.width()));
    out.add(approachSteps, SETTLING_STEPS, anchors.size());
    anchors.forEach(out::add);
  }

  GoalNotMetException unsettled(double first) {
    return new GoalNotMetException(
        "the twin diverges at %s = %s, so it has no settled motion to start from; start at another value, or from a recording"
            .formatted(inputs().get(0), Numbers.plain(first)));
  }
}
