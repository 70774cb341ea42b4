package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.data.Numbers;

/**
 * The worst margins of a loop over its set points and its actuators, measured on the plant. The
 * loops are opened at the plant's inputs, one at a time. A margin that is null has no limit.
 *
 * @param sensitivity the peak sensitivity Ms
 * @param maxSensitivity the most that was asked for
 * @param gainMargin the factor by which the plant's gain may grow
 * @param gainReductionMargin the factor to which it may fall
 * @param phaseMargin in degrees
 * @param delayMargin in seconds
 * @param noiseError the RMS error under further noise and a further sample of delay, as a share of
 *     the range
 * @param noiseMoves the same for a command's move in a sample
 * @param setPoints at how many it could be measured
 */
public record LoopMargins(
    double sensitivity,
    double maxSensitivity,
    @Nullable Double gainMargin,
    @Nullable Double gainReductionMargin,
    @Nullable Double phaseMargin,
    @Nullable Double delayMargin,
    double noiseError,
    double noiseMoves,
    int setPoints) {
  /** The margins in a line. */
  public String describe() {
    return "Ms %s, gain margin %s%s, phase margin %s, delay margin %s"
        .formatted(
            Numbers.rounded(sensitivity, 3),
            shown(gainMargin, ""),
            gainReductionMargin == null ? "" : " (and down to " + shown(gainReductionMargin, ")"),
            shown(phaseMargin, " degrees"),
            shown(delayMargin, " s"));
  }

  /** What falls short of the {@link Service} that was asked for, a sentence each. */
  public List<String> shortfalls() {
    List<String> found = new ArrayList<>();
    if (sensitivity > maxSensitivity) {
      found.add(
          "the peak sensitivity Ms is %s, above control.max-sensitivity of %s. Design came no nearer: an unstable plant or a long step may not allow less"
              .formatted(Numbers.rounded(sensitivity, 3), Numbers.plain(maxSensitivity)));
    }
    if (noiseMoves > Service.MOVES) {
      found.add(
          "with noise of 0.3%% and a further sample of delay, a command moves by %s%% of its range in each sample"
              .formatted(Numbers.rounded(100 * noiseMoves, 2)));
    }
    return found;
  }

  private static String shown(@Nullable Double margin, String unit) {
    return margin == null ? "unlimited" : Numbers.rounded(margin, 2) + unit;
  }
}
