package org.ngrcfmi.control.internal.law;

import java.util.Arrays;

/** What the law is told of each step of its horizon. Every table has a row per step. */
public final class HorizonData {
  /** For each signal at the end of the step: its reference, and its soft bounds. */
  public final double[] references;

  public final double[] lower;
  public final double[] upper;

  /** The measured disturbances that act during the step. */
  public final double[] disturbances;

  /** The price of each signal, and then of each command. */
  public final double[] prices;

  /** For each command, the steps in which it must stay where it is. This table has one row. */
  public final double[] pinned;

  public final int steps;

  /** What the cost of the commands' moves is multiplied by. */
  double gentleness = 1;

  /** The prices over the horizon, as a multiple of the usual ones. */
  double priceLevel = 1;

  HorizonData(int steps, int signals, int commands, int measured) {
    this.steps = steps;
    prices = new double[steps * (signals + commands)];
    Arrays.fill(prices, 1);
    pinned = new double[commands];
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
