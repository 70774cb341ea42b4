package org.ngrcfmi.twin.internal;

/** The inner part of a step: a program's operations, and the weighted sums of its features. */
interface Kernel {
  /**
   * Fills the slots that follow the variables, and adds the terms to {@code change} in order.
   *
   * @param weights feature after feature, a weight for each entry of {@code change}
   */
  void run(double[] slots, double[] weights, double[] change);
}
