package org.ngrcfmi.learn.internal.identify;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;

/**
 * Whether a log is from under feedback, whether it can still show the plant, and what to record if
 * it cannot.
 */
record Feedback(Records records, Autoregression model, List<InputMotion> motions) {
  /** If this share of an input follows the signals, the best twin is that of the controller. */
  private static final double NEARLY_ALL = 0.9;

  /**
   * A test step is this many deviations of the quiet loop, so that it stands out from the loads.
   */
  private static final double STEP_SIZE = 3;

  /** It is held for so many of the loop's correlation times, and for at least so many rows. */
  private static final int HOLD_TIMES = 5;

  private static final int LEAST_HOLD = 30;

  /** A few steps then lie in each fold. */
  private static final int STEPS = 12;

  static Feedback of(Records records) {
    var model = new Autoregression(records);
    return new Feedback(records, model, InputMotion.of(records, model));
  }

  boolean isPresent() {
    return motions.stream().anyMatch(InputMotion::isUnderFeedback);
  }

  /** Whether an input does nothing but follow the signals, so that no twin is worth a search. */
  boolean isAllThereIs() {
    return motions.stream().anyMatch(one -> one.followed() > NEARLY_ALL && !one.tells());
  }

  boolean isMirrored() {
    return motions.stream().anyMatch(InputMotion::mirrored);
  }

  /**
   * The most that feedback may have biased a twin whose free runs err by so many deviations, as a
   * share of its response. That error includes the twin's error on the inputs' own motion.
   */
  double bias(double error) {
    return motions.stream()
        .filter(InputMotion::isUnderFeedback)
        .mapToDouble(one -> error / Math.sqrt(Math.max(Double.MIN_NORMAL, one.own())))
        .max()
        .orElse(0);
  }

  /** How much of each input under feedback is its own. */
  List<String> shares() {
    return IntStream.range(0, motions.size())
        .filter(j -> motions.get(j).isUnderFeedback() && motions.get(j).tells())
        .mapToObj(
            j ->
                "The log is from under feedback, but %s of the motion of %s is its own, and shows the plant."
                    .formatted(percent(motions.get(j).own()), records.data.inputs().get(j)))
        .toList();
  }

  /**
   * Each input whose effect the log cannot show, with the reason and what to record.
   *
   * @param linear whether a linear twin does about as well as any, as it does on a controller
   */
  Map<String, String> objections(boolean linear) {
    Map<String, String> objections = new LinkedHashMap<>();
    for (int j = 0; j < motions.size(); j++) {
      InputMotion motion = motions.get(j);
      if (!motion.tells() || (linear && motion.mirrored())) {
        objections.put(records.data.inputs().get(j), reason(j) + " " + advice(j));
      }
    }
    return objections;
  }

  private String reason(int input) {
    InputMotion motion = motions.get(input);
    String name = records.data.inputs().get(input);
    String signal = records.data.signals().get(motion.partner());
    if (motion.tells()) {
      return "The log seems to be from under feedback: %s moves with %s as a controller's input moves with its output. A twin of it may show that controller and not the plant, so even the sign of its gain may be wrong."
          .formatted(signal, name);
    }
    if (!motion.isUnderFeedback()) {
      return "%s moves only with the other inputs, so the log cannot tell their effects apart."
          .formatted(name);
    }
    return "The log is from under feedback: %s follows %s, and %s. A twin of it shows the controller and not the plant, so even the sign of its gain may be wrong."
        .formatted(
            name,
            signal,
            motion.hasTooLittle()
                ? "only %s of its motion is its own".formatted(percent(motion.own()))
                : "the rest of its motion has no clear effect");
  }

  private String advice(int input) {
    int signal = motions.get(input).partner();
    boolean looped = motions.get(input).isUnderFeedback() || motions.get(input).mirrored();
    double hold = records.data.step() * Math.max(LEAST_HOLD, HOLD_TIMES * correlationTime(signal));
    String direct =
        "add steps of ±%s to %s"
            .formatted(
                Numbers.rounded(STEP_SIZE * records.inputs.get(input).deviation(), 2),
                records.data.inputs().get(input));
    return "Record again, and %s. Hold each step for about %s s, and make %s or more.%s"
        .formatted(
            looped
                ? "step the set point of %s by ±%s, or %s"
                    .formatted(
                        records.data.signals().get(signal),
                        Numbers.rounded(STEP_SIZE * records.signals.get(signal).deviation(), 2),
                        direct)
                : direct + " alone",
            Numbers.rounded(hold, 2),
            STEPS,
            model.columns > 2 && looped
                ? " If one of the columns is a set point that moves, leave it out instead."
                : "");
  }

  /** The rows in which a signal's autocorrelation falls by e. Lag 1 is its start, without noise. */
  private int correlationTime(int signal) {
    double least = covariance(signal, 1) / Math.E;
    int lag = 1;
    while (lag < records.searchSteps() / STEPS && covariance(signal, lag) > least) {
      lag++;
    }
    return lag;
  }

  private double covariance(int signal, int lag) {
    return model.stretches.stream()
        .flatMapToDouble(
            s ->
                IntStream.rangeClosed(s.from() + lag, s.to())
                    .mapToDouble(
                        row ->
                            model.value(s.run(), row, signal)
                                * model.value(s.run(), row - lag, signal)))
        .average()
        .orElse(0);
  }

  private static String percent(double share) {
    return Numbers.plain(Math.rint(1000 * Math.max(0, share)) / 10) + "%";
  }
}
