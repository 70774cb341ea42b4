package org.ngrcfmi.control;

import java.util.Optional;
import java.util.OptionalInt;
import org.ngrcfmi.control.internal.reference.Track;

/** The paper's law. It is exported as asked, so that studies can show where it breaks down. */
final class ProportionalDesigner implements LawDesigner {

  @Override
  public Optional<String> obstacle(DesignProblem problem) {
    return problem.lackOfForces();
  }

  @Override
  public OptionalInt rank(DesignProblem problem) {
    return OptionalInt.empty();
  }

  @Override
  public Feedback feedback() {
    return Feedback.PROPORTIONAL;
  }

  @Override
  public Track design(TrackDesigner route, double controlWeight) {
    return route.nominal();
  }

  /** The commands come from the lag, and in the end equal the feed-forward. */
  @Override
  public Track demand(TrackDesigner route) {
    return route.feedForward();
  }

  @Override
  public boolean invertsModel() {
    return false;
  }

  @Override
  public boolean isChecked() {
    return false;
  }
}
