package org.ngrcfmi.control.internal.law;

/** What the law is told of each step of its horizon. Every table has a row per step. */
public final class HorizonData {
  /** For each signal at the end of the step: its reference, and its soft bounds. */
  public final double[] references;

  public final double[] lower;
  public final double[] upper;

  /** The measured disturbances that act during the step. */
  public final double[] disturbances;

  /** What the cost of the commands' moves is multiplied by. */
  double gentleness = 1;

  HorizonData(int steps, int signals, int measured) {
    references = new double[steps * signals];
    lower = new double[references.length];
    upper = new double[references.length];
    disturbances = new double[steps * measured];
  }

  /** Gives every step of a table the values from {@code from} to the end of {@code values}. */
  public static void hold(double[] table, double[] values, int from) {
    for (int i = 0; i < table.length; i++) {
      table[i] = values[from + i % (values.length - from)];
    }
  }
}
