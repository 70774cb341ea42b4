package org.ngrcfmi.app.transition.trial;

import java.util.List;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.data.Series;

/**
 * Hands its inputs on some steps later. It must step before their source, so that either order of
 * master adds just that delay.
 */
final class DelayLine implements Model {
  private final List<String> names;
  private final double[] present;
  private final double[][] ring;
  private int oldest;

  /** {@code first} is what comes out until the first input has passed. */
  DelayLine(List<String> names, double[] first, int steps) {
    this.names = names;
    present = first.clone();
    ring = Series.repeat(steps, first).toRows();
  }

  static String in(String name) {
    return "in " + name;
  }

  @Override
  public String name() {
    return "delay";
  }

  @Override
  public Input input(List<String> variables) {
    int[] columns =
        variables.stream().mapToInt(names.stream().map(DelayLine::in).toList()::indexOf).toArray();
    return values -> {
      for (int i = 0; i < columns.length; i++) {
        present[columns[i]] = values[i];
      }
    };
  }

  @Override
  public Output output(List<String> variables) {
    int[] columns = variables.stream().mapToInt(names::indexOf).toArray();
    return (target, offset) -> {
      for (int i = 0; i < columns.length; i++) {
        target[offset + i] = ring[oldest][columns[i]];
      }
    };
  }

  @Override
  public boolean step(double time, double size) {
    System.arraycopy(present, 0, ring[oldest], 0, present.length);
    oldest = (oldest + 1) % ring.length;
    return true;
  }
}
