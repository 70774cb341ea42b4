package org.ngrcfmi.control;

import java.util.List;

/**
 * How far beyond its design a set-point controller was found to hold.
 *
 * @param followed for each tracked signal, how far a set point is followed
 * @param detuning the largest factor by which {@code detune} makes the commands' moves dearer
 * @param blind samples for which it goes on without a sound reading, unless the problem says
 *     otherwise
 * @param frozen an unchanged reading is frozen once its innovations add up to this share of its
 *     range; infinite if the plant itself sticks so
 */
public record Envelope(List<Band> followed, double detuning, int blind, double frozen) {
  /** About a dozen rise times. */
  public static final int BLIND_SAMPLES = 100;

  /** What holds without trials: any set point is followed only where the plant cannot fail. */
  public static Envelope untried(TrackingProblem problem) {
    double far = Double.POSITIVE_INFINITY;
    return new Envelope(
        problem.track().stream()
            .map(r -> problem.safe().isEmpty() ? new Band(r.name(), -far, far) : r)
            .toList(),
        1,
        BLIND_SAMPLES,
        far);
  }
}
