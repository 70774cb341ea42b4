package org.ngrcfmi.regime;

import java.math.BigDecimal;
import org.ngrcfmi.data.Numbers;

/**
 * Neighbouring values of a scan that share a regime and a period.
 *
 * @param from the lowest such value
 * @param to the highest
 * @param period maxima per cycle if periodic, otherwise 0
 */
public record Window(Regime regime, int period, double from, double to) {
  public double middle() {
    return Grid.decimal(from).add(Grid.decimal(to)).divide(BigDecimal.valueOf(2)).doubleValue();
  }

  /** For messages: "period 3 from 2.989784 to 2.98979". */
  public String describe() {
    String name = regime == Regime.PERIODIC ? "period " + period : regime.label();
    return from == to
        ? name + " at " + Numbers.plain(from)
        : name + " from " + Numbers.plain(from) + " to " + Numbers.plain(to);
  }

  double distanceTo(double value) {
    return Math.max(0, Math.max(from - value, value - to));
  }
}
