package org.ngrcfmi.track.trial;

import org.ngrcfmi.control.TrackingProblem;

/**
 * Where things stand in an {@link Episode}'s rows. The signals come first. A closed-loop run has
 * all the columns, and an open-loop one ends after the inputs.
 *
 * @param inputs the first of the inputs as they reach the plant, offsets included. The unmeasured
 *     loads come last.
 * @param commands the first of the controller's commands, in the sample in which they act
 * @param setPoints the first of them. Any edges and prices follow.
 * @param hold the number of the trial's hold, from 0
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Columns(int inputs, int commands, int setPoints, int phase, int hold) {
  public static Columns of(TrackingProblem problem) {
    int inputs = problem.signals().size();
    int commands = inputs + problem.driven().size();
    int setPoints = commands + problem.actuators().size();
    int phase = setPoints + problem.track().size() + problem.operation().moving().size();
    return new Columns(inputs, commands, setPoints, phase, phase + 1);
  }

  public int openLoop() {
    return commands;
  }

  public int closedLoop() {
    return hold + 1;
  }
}
