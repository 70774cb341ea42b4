package org.ngrcfmi.control.internal.law;

/**
 * One term of what each step of the horizon costs. Its mirror is a header in {@code law/terms}.
 *
 * <p>The solver takes a Gauss-Newton model of the cost, as δᵀQδ + 2gᵀδ. So a term w·r² adds w·r·∇r
 * to a slope g, and w·∇r·∇rᵀ to a curvature Q. It overrides whichever of the two methods for
 * derivatives suits its residual r.
 */
public interface CostTerm {
  /** Its number in the list of {@code law/terms.h}. */
  int code();

  /** The table that its mirror reads. */
  double[] weights();

  /** Adds its value to the cost of each variable that it concerns. */
  void addCost(Stage stage);

  /** Adds derivatives by single signals at the end of the step. */
  default void addBySignals(Stage stage) {}

  /** Adds derivatives by the point at the start of the step, which includes the commands. */
  default void addByPoint(Stage stage) {}
}
