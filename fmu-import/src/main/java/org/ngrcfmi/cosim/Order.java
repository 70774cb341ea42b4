package org.ngrcfmi.cosim;

/** Which values a model's inputs hold during a step. */
public enum Order {
  /** Models step in the order they were added, and see the new outputs of those before them. */
  GAUSS_SEIDEL,
  /** Every model sees the outputs from the start of the step. */
  JACOBI
}
