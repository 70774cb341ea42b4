package org.ngrcfmi.twin.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Internal: how a twin's signal answers a step of one input, per unit of that input. The step is
 * half of the input's deviation to each side, from rest at the means of the data. Times are in
 * seconds.
 *
 * @param settles whether the signal comes to rest
 * @param gain its final change. If it does not come to rest, its slope at the end of the curve.
 * @param deadTime where the tangent at its steepest point leaves zero
 * @param timeConstant from then until it has gone 63% of its way; null if it does not come to rest
 * @param interval between the points of the curve
 */
public record StepResponse(
    String input,
    String signal,
    boolean settles,
    Figure gain,
    Figure deadTime,
    @Nullable Figure timeConstant,
    double interval,
    List<Figure> curve) {
  /** The twin's own value, and the range of that and of its ensemble's. */
  public record Figure(double value, double low, double high) {
    /** The farthest that the ensemble is from the value, as a share of it. */
    public double doubt() {
      return Math.max(high - value, value - low) / Math.abs(value);
    }

    String words(String unit) {
      String from = Numbers.rounded(low, DIGITS);
      String to = Numbers.rounded(high, DIGITS);
      return Numbers.rounded(value, DIGITS)
          + unit
          + (from.equals(to) ? "" : " (%s to %s)".formatted(from, to));
    }
  }

  private static final int DIGITS = 3;

  /** What has not settled in so many samples, about a whole log, is as good as an integrator. */
  private static final int SAMPLES = 3000;

  /** A signal has settled once it stays within this share of its peak from its final value. */
  private static final double SETTLED = 0.02;

  /** A curve shows this many samples at least, and a signal that does not settle this many more. */
  private static final int SHORTEST = 20;

  private static final int UNSETTLED = 60;
  private static final int MAX_POINTS = 120;

  /** A response that runs away is cut off here, so that all figures are finite. */
  private static final double LARGEST = 1e30;

  /** For each input, that of each signal. */
  public static List<StepResponse> of(MeasuredTwin measured) {
    return of(
        measured.causal().twin(),
        measured.ensemble(),
        measured.signalSpreads(),
        measured.inputSpreads());
  }

  /** The same, from where the signals and the inputs lay in the data. */
  public static List<StepResponse> of(
      DrivenTwin own, List<DrivenTwin> ensemble, List<Spread> signals, List<Spread> inputs) {
    List<DrivenTwin> twins = Stream.concat(Stream.of(own), ensemble.stream()).toList();
    List<StepResponse> all = new ArrayList<>();
    for (int j = 0; j < inputs.size(); j++) {
      int input = j;
      List<Series> runs = twins.stream().map(twin -> run(twin, signals, inputs, input)).toList();
      for (int s = 0; s < signals.size(); s++) {
        int signal = s;
        all.add(of(own, j, s, runs.stream().map(run -> run.column(signal)).toList()));
      }
    }
    return all;
  }

  /** The curve's point at about a time, or its last. */
  public Figure at(double time) {
    return curve.get((int) Math.min(curve.size() - 1, Math.ceil(time / interval)));
  }

  /** The response in words, with the ensemble's ranges in brackets. */
  public String sentence() {
    if (gain.low <= 0 && gain.high >= 0) {
      return "Raising %s has no lasting effect on %s of a known sign: %s %s."
          .formatted(
              input, signal, settles ? "gain" : "slope", gain.words(settles ? "" : " per s"));
    }
    String effect =
        "Raising %s %s %s".formatted(input, gain.value > 0 ? "raises" : "lowers", signal);
    return timeConstant == null
        ? "%s without end: slope %s, dead time %s."
            .formatted(effect, gain.words(" per s"), deadTime.words(" s"))
        : "%s: gain %s, dead time %s, time constant %s."
            .formatted(effect, gain.words(""), deadTime.words(" s"), timeConstant.words(" s"));
  }

  private static StepResponse of(DrivenTwin twin, int input, int signal, List<double[]> curves) {
    double step = twin.step();
    int settling = settling(curves.get(0));
    boolean settles = settling < 3 * SAMPLES / 4;
    int shown = settles ? Math.max(SHORTEST, 4 * settling / 3) : twin.inputTaps() + UNSETTLED;
    int stride = 1 + (shown - 1) / MAX_POINTS;
    ToDoubleFunction<double[]> gain = y -> settles ? y[SAMPLES] : (y[shown] - y[shown - 1]) / step;
    ToDoubleFunction<double[]> dead = y -> settles ? deadTime(y, shown) : onset(y, shown);
    return new StepResponse(
        twin.inputs().get(input),
        twin.signals().get(signal),
        settles,
        figure(curves, gain),
        figure(curves, y -> step * dead.applyAsDouble(y)),
        settles ? figure(curves, y -> step * Math.max(0, rise(y) - dead.applyAsDouble(y))) : null,
        stride * step,
        IntStream.rangeClosed(0, shown / stride)
            .mapToObj(i -> figure(curves, y -> y[i * stride]))
            .toList());
  }

  /** The difference of a step up and a step down. A constant load holds the start at rest. */
  private static Series run(DrivenTwin twin, List<Spread> signals, List<Spread> inputs, int input) {
    var model = new DrivenModel(twin.unsaturated());
    double[] rest =
        model.atRest(
            signals.stream().map(Spread::mean).toList(),
            inputs.stream().mapToDouble(Spread::mean).toArray());
    double size = Math.max(Double.MIN_NORMAL, inputs.get(input).deviation());
    double[] drifted = rest.clone();
    double[] up = rest.clone();
    double[] down = rest.clone();
    model.step(drifted);
    up[model.size + input] += size / 2;
    down[model.size + input] -= size / 2;
    double[][] rows = new double[SAMPLES + 1][model.signals];
    for (int i = 1; i <= SAMPLES; i++) {
      model.step(up);
      model.step(down);
      for (int s = 0; s < model.signals; s++) {
        up[s] += rest[s] - drifted[s];
        down[s] += rest[s] - drifted[s];
        double change = (up[s] - down[s]) / size;
        rows[i][s] = Math.abs(change) < LARGEST ? change : Math.copySign(LARGEST, rows[i - 1][s]);
      }
    }
    return Series.of(rows);
  }

  private static Figure figure(List<double[]> curves, ToDoubleFunction<double[]> measure) {
    DoubleSummaryStatistics all = curves.stream().mapToDouble(measure).summaryStatistics();
    return new Figure(
        rounded(measure.applyAsDouble(curves.get(0))),
        rounded(all.getMin()),
        rounded(all.getMax()));
  }

  private static double rounded(double value) {
    return Double.parseDouble(Numbers.rounded(value, DIGITS + 1));
  }

  private static int settling(double[] y) {
    double peak = Arrays.stream(y).map(Math::abs).max().orElseThrow();
    int sample = SAMPLES;
    while (peak < LARGEST && sample > 0 && Math.abs(y[sample - 1] - y[SAMPLES]) <= SETTLED * peak) {
      sample--;
    }
    return sample;
  }

  /** In samples, to a tenth of one. */
  private static double deadTime(double[] y, int shown) {
    double way = Math.signum(y[shown]);
    int steepest = 1;
    for (int i = 2; i <= shown; i++) {
      steepest = way * (y[i] - y[i - 1]) > way * (y[steepest] - y[steepest - 1]) ? i : steepest;
    }
    double slope = y[steepest] - y[steepest - 1];
    return slope == 0 ? 0 : Math.max(0, Math.rint(10 * (steepest - y[steepest] / slope)) / 10);
  }

  /** A signal that runs away is steepest at its end, so its tangent is taken where it sets off. */
  private static double onset(double[] y, int shown) {
    int sample = 1;
    while (sample < shown && Math.abs(y[sample]) < SETTLED * Math.abs(y[shown])) {
      sample++;
    }
    return deadTime(y, sample);
  }

  /** The samples until it has gone 1 − 1/e of its way. */
  private static double rise(double[] y) {
    double level = -StrictMath.expm1(-1) * y[SAMPLES];
    int sample = 1;
    while (sample < SAMPLES && (y[sample] - level) * level < 0) {
      sample++;
    }
    return level == 0 ? 0 : sample - (y[sample] - level) / (y[sample] - y[sample - 1]);
  }
}
