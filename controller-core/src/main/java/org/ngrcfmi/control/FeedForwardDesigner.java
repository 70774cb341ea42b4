package org.ngrcfmi.control;

import java.util.Optional;
import java.util.OptionalInt;
import org.ngrcfmi.control.internal.reference.Track;

/** Adds the twin's inverse dynamics to proportional feedback. */
final class FeedForwardDesigner implements LawDesigner {

  @Override
  public Optional<String> obstacle(DesignProblem problem) {
    return problem.lackOfForces();
  }

  @Override
  public OptionalInt rank(DesignProblem problem) {
    return OptionalInt.of(2);
  }

  @Override
  public Feedback feedback() {
    return Feedback.PROPORTIONAL;
  }

  @Override
  public Track design(TrackDesigner route, double controlWeight) {
    return route.feedForward();
  }
}
