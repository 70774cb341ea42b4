package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ngrcfmi.control.internal.reference.Track;

/** Time-varying linear-quadratic tracking. */
final class LqrDesigner implements LawDesigner {
  /** The control weight, unless that fails. */
  private static final double GENTLE = 1e2;

  @Override
  public Optional<String> obstacle(DesignProblem problem) {
    return problem.excessOfState();
  }

  @Override
  public OptionalInt rank(DesignProblem problem) {
    // Under noise, LQR is the best use of the filter's estimate.
    return OptionalInt.of(problem.lackOfForces().isEmpty() && problem.estimation.isNoisy() ? 0 : 3);
  }

  @Override
  public Feedback feedback() {
    return Feedback.SCHEDULED;
  }

  @Override
  public Track design(TrackDesigner route, double controlWeight) {
    return route.lqr(controlWeight);
  }

  /** A filter's estimate jumps, and a sensitive plant needs those jumps taken back quickly. */
  @Override
  public List<Double> controlWeights(DesignProblem problem) {
    return problem.estimation.isNoisy()
        ? List.of(1.0, GENTLE, 1e4, 1e-2, 1e6)
        : List.of(GENTLE, 1.0, 1e4, 1e-2, 1e6);
  }

  @Override
  public Track demand(TrackDesigner route) {
    return route.lqr(GENTLE);
  }
}
