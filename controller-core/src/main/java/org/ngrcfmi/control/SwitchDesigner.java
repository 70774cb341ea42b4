package org.ngrcfmi.control;

import java.util.Optional;
import java.util.OptionalInt;
import org.ngrcfmi.control.internal.reference.Track;

/** Moves the parameter in open loop. */
final class SwitchDesigner implements LawDesigner {

  @Override
  public Optional<String> obstacle(DesignProblem problem) {
    if (problem.isLive()) {
      return Optional.of("has no feedback, and so cannot follow a goal with a range");
    }
    return problem.commandsParameter()
        ? Optional.empty()
        : Optional.of("needs the parameter '" + problem.twin.parameter() + "' as an actuator");
  }

  @Override
  public OptionalInt rank(DesignProblem problem) {
    return OptionalInt.of(Integer.MAX_VALUE);
  }

  @Override
  public Feedback feedback() {
    return Feedback.NONE;
  }

  @Override
  public Track design(TrackDesigner route, double controlWeight) {
    return route.nominal();
  }
}
