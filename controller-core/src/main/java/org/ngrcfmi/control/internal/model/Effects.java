package org.ngrcfmi.control.internal.model;

import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * What the actuators that are no inputs of the twin do in one step. Each adds (command − neutral)
 * times a polynomial of the standardised signals to each signal.
 *
 * @param usual what standardises each signal
 * @param weights of the polynomial's terms, in row {@code signal * actuators + actuator}. The terms
 *     are 1, the signals, and the products of two signals, as far as there are columns
 * @param twinWeights the weights of the twin's features that go with them
 */
public record Effects(List<Spread> usual, Series weights, Series twinWeights) {
  /** How many terms reach up to a degree of 0, 1 or 2. */
  public static int terms(int signals, int degree) {
    return degree == 0 ? 1 : degree == 1 ? 1 + signals : (signals + 1) * (signals + 2) / 2;
  }

  /** Fills {@code terms} for the sample at the start of {@code state}. */
  public static void evaluate(List<Spread> usual, double[] state, double[] terms) {
    int at = 0;
    if (at < terms.length) {
      terms[at++] = 1;
    }
    for (int i = 0; i < usual.size() && at < terms.length; i++) {
      terms[at++] = (state[i] - usual.get(i).mean()) / usual.get(i).deviation();
    }
    for (int i = 1; at < terms.length; i++) {
      for (int j = 1; j <= i; j++) {
        terms[at++] = terms[i] * terms[j];
      }
    }
  }
}
