package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ngrcfmi.control.internal.reference.Track;

/** One {@link Law} for transitions: whether it applies, and its design along a route. */
interface LawDesigner {
  /** How the runtime turns the error into commands. */
  enum Feedback {
    NONE,
    /** One gain, which the host may change, on each signal's error. */
    PROPORTIONAL,
    /** The track's table of gains. */
    SCHEDULED
  }

  /** Why the law does not apply, as the words after its name; empty if it does. */
  Optional<String> obstacle(DesignProblem problem);

  /** With no law named, those of a lower rank are tried first. One without a rank is not tried. */
  OptionalInt rank(DesignProblem problem);

  Feedback feedback();

  /** The values of the control weight R to try, in order. */
  default List<Double> controlWeights(DesignProblem problem) {
    return List.of(0.0);
  }

  /**
   * The law's tables along one route.
   *
   * @throws org.ejml.data.SingularMatrixException if an unstable mode is out of reach
   */
  Track design(TrackDesigner route, double controlWeight);

  /** The commands that the law will need, for the check against the actuators' limits. */
  default Track demand(TrackDesigner route) {
    return design(route, 0);
  }

  /** Whether its feed-forward cancels the model's drift from the reference. */
  default boolean invertsModel() {
    return true;
  }

  /** Whether it must pass the {@link ClosedLoopCheck} to be exported. */
  default boolean isChecked() {
    return true;
  }
}
