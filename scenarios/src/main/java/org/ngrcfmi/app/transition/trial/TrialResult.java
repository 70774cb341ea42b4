package org.ngrcfmi.app.transition.trial;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The grade of one trial.
 *
 * @param enabledAt when the controller was enabled, in seconds; null after a crash
 * @param switchedAt when the transition began; null if it never did
 * @param faulted whether the controller's supervisor gave up
 * @param failure why the plant failed, or null
 * @param figures null unless the plant survived and the transition was made
 * @param requests for a goal with a range, those that the plant lived to see, and else null. The
 *     verdict, the times and the figures are then those of the worst request.
 */
public record TrialResult(
    int trial,
    Verdict verdict,
    @Nullable Double enabledAt,
    @Nullable Double switchedAt,
    boolean faulted,
    @Nullable String failure,
    @Nullable Figures figures,
    @Nullable List<Request> requests) {

  /**
   * The grade of one request.
   *
   * @param regime what the plant does at that value by itself
   * @param askedAt in seconds, like {@code switchedAt}, which is null if no transition began
   * @param settlingTime from the switch; null unless the plant arrived
   */
  public record Request(
      double value,
      String regime,
      boolean chaotic,
      Verdict verdict,
      double askedAt,
      @Nullable Double switchedAt,
      @Nullable Double settlingTime) {}

  /** The four outcomes, best first. */
  public enum Verdict {
    /** It arrived and met the objectives. */
    FAST,
    /** It arrived, but did not meet them. */
    SLOW,
    /** It survived, and never arrived. */
    MISSED,
    /** It collapsed or crashed. */
    FAILED;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * What was measured from the switch on.
   *
   * @param objectives each objective's measure
   * @param met whether all objectives were met, whether or not the plant arrived
   * @param tracking null without control
   * @param extra what the {@link TrialMeasure} gave
   */
  public record Figures(
      double settlingTime,
      double holdDistance,
      List<Double> objectives,
      boolean met,
      @Nullable Tracking tracking,
      List<Double> extra) {}

  /**
   * How the controller did.
   *
   * @param error the observed signal's RMS difference from its reference
   * @param scnr that signal's ScNR in dB
   * @param effort each command's RMS difference from its neutral value, from enabling on
   * @param peak each command's largest such difference
   */
  public record Tracking(double error, double scnr, List<Double> effort, List<Double> peak) {}

  static TrialResult crashed(int trial, String failure) {
    return new TrialResult(trial, Verdict.FAILED, null, null, false, failure, null, null);
  }
}
