package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Tells the law the future: of set points, measured disturbances, band edges and prices. A value
 * that the host does not give is the present one. Without any preview, a set point that has ramped
 * for some samples is taken to go on so.
 */
public final class Forecast {
  /**
   * A value of this size or more is not given. The FMU's inputs start at it, since not every host
   * can start one at NaN.
   */
  public static final double NOT_GIVEN = 1e30;

  /** What each set point remembers: its last value, and its last two changes. */
  private static final int MEMORY = 3;

  /** The codes are those of {@code law/forecast.h}. */
  public enum Kind {
    SET_POINT(0),
    DISTURBANCE(1),
    LOWER(2),
    UPPER(3),
    PRICE(4);

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  /**
   * One input that has a future. The set points come first, in their order.
   *
   * @param index of the twin's signal or of the disturbance. For a price, the commands follow the
   *     signals.
   * @param low with {@code high}: a set point's range, what a disturbance can be, or the signal's
   *     fixed bounds
   * @param usual an edge or a price where the host gives none
   * @param margin how far a reference may be from its signal, or how far inside an edge the law
   *     stays
   */
  public record Channel(
      Kind kind, int index, double low, double high, double usual, double margin) {}

  /** Each channel has {@code count} future values, {@code stride} samples apart. */
  public record Tables(int stride, int count, List<Channel> channels) {
    /** Writes what {@code law/forecast.c} reads. */
    public void write(Section out) {
      out.add(stride, count, channels.size());
      channels.forEach(c -> out.add(c.kind.code, c.index, c.low, c.high, c.usual, c.margin));
    }
  }

  private final Tables tables;
  private final DrivenModel model;
  private final int commands;
  private final int moving;
  private final double[] memory;
  private final double[] knots;

  public Forecast(Tables tables, DrivenModel model, int commands) {
    this.tables = tables;
    this.model = model;
    this.commands = commands;
    moving =
        (int)
            tables.channels.stream()
                .filter(c -> c.kind != Kind.SET_POINT && c.kind != Kind.DISTURBANCE)
                .count();
    memory = new double[MEMORY * tables.channels.size()];
    knots = new double[tables.count + 1];
    forget();
  }

  /** While the law does not run. */
  public void forget() {
    Arrays.fill(memory, Double.NaN);
  }

  /**
   * Writes the future into tables that hold the present.
   *
   * @param inputs the set points, and from {@code at} on the edges and the prices, and then each
   *     channel's future
   * @param late samples from now to the start of the plan
   * @param references the set points in effect
   */
  public Fault fill(
      double[] inputs, int at, int late, double[] point, double[] references, HorizonData data) {
    Fault fault = Fault.NONE;
    int first = tables.channels.size() - moving;
    for (int c = 0; c < tables.channels.size(); c++) {
      Channel channel = tables.channels.get(c);
      knots[0] =
          c >= first
              ? inputs[at + c - first]
              : channel.kind == Kind.SET_POINT
                  ? inputs[c]
                  : point[model.size + commands + channel.index];
      if (c >= first && !isGiven(knots[0])) {
        knots[0] = channel.usual;
        fault = Fault.MISSING;
      }
      for (int k = 1; k <= tables.count; k++) {
        double value = inputs[at + moving + c * tables.count + k - 1];
        boolean possible =
            channel.kind != Kind.DISTURBANCE || (value >= channel.low && value <= channel.high);
        knots[k] = isGiven(value) && possible ? value : knots[0];
      }
      if (channel.kind == Kind.SET_POINT) {
        fillSetPoint(channel, slope(c), late, point[channel.index], references[c], data);
      } else if (c >= first || tables.count > 0) {
        fillOther(channel, late, data);
      }
    }
    data.priceLevel = priceLevel(data);
    return fault;
  }

  /** The least of the mean prices over the horizon, each as a multiple of its usual value. */
  private double priceLevel(HorizonData data) {
    double least = Double.POSITIVE_INFINITY;
    for (Channel channel : tables.channels) {
      if (channel.kind == Kind.PRICE) {
        double sum = 0;
        for (int step = 0; step < data.steps; step++) {
          sum += data.prices[step * (model.signals + commands) + channel.index];
        }
        least =
            Math.min(least, channel.usual == 0 ? 0 : Math.max(0, sum / data.steps / channel.usual));
      }
    }
    return least < Double.POSITIVE_INFINITY ? least : 1;
  }

  /**
   * The least of a set point's last three changes if they all go one way, and else 0. So a step is
   * no ramp.
   */
  private double slope(int c) {
    double change = knots[0] - memory[MEMORY * c];
    double before = memory[MEMORY * c + 1];
    double earlier = memory[MEMORY * c + 2];
    memory[MEMORY * c] = knots[0];
    memory[MEMORY * c + 1] = change;
    memory[MEMORY * c + 2] = before;
    return change > 0 && before > 0 && earlier > 0
        ? Math.min(change, Math.min(before, earlier))
        : change < 0 && before < 0 && earlier < 0 ? Math.max(change, Math.max(before, earlier)) : 0;
  }

  private void fillSetPoint(
      Channel channel, double slope, int late, double now, double reference, HorizonData data) {
    if (!isGiven(knots[0]) || (tables.count == 0 && slope == 0)) {
      return;
    }
    double present = clamp(knots[0], channel.low, channel.high);
    for (int step = 0; step < data.steps; step++) {
      int sample = late + step + 1;
      double future = tables.count > 0 ? valueAt(channel, sample) : knots[0] + slope * sample;
      data.references[step * model.signals + channel.index] =
          clamp(
              reference + (clamp(future, channel.low, channel.high) - present),
              now - channel.margin,
              now + channel.margin);
    }
  }

  private void fillOther(Channel channel, int late, HorizonData data) {
    for (int step = 0; step < data.steps; step++) {
      int row = step * model.signals + channel.index;
      if (channel.kind == Kind.DISTURBANCE) {
        data.disturbances[step * (model.inputs - commands) + channel.index] =
            valueAt(channel, late + step);
      } else if (channel.kind == Kind.PRICE) {
        data.prices[row + step * commands] = valueAt(channel, late + step);
      } else if (channel.kind == Kind.LOWER) {
        data.lower[row] = Math.max(channel.low, valueAt(channel, late + step + 1) + channel.margin);
      } else {
        data.upper[row] =
            Math.min(channel.high, valueAt(channel, late + step + 1) - channel.margin);
      }
    }
  }

  /**
   * Between two values a price holds, an edge is the tighter one, and the others go straight. After
   * the last they all hold.
   */
  private double valueAt(Channel channel, int sample) {
    int knot = Math.min(tables.count, sample / tables.stride);
    int part = sample % tables.stride;
    if (part == 0 || knot == tables.count || channel.kind == Kind.PRICE) {
      return knots[knot];
    }
    return channel.kind == Kind.LOWER
        ? Math.max(knots[knot], knots[knot + 1])
        : channel.kind == Kind.UPPER
            ? Math.min(knots[knot], knots[knot + 1])
            : knots[knot] + (knots[knot + 1] - knots[knot]) * part / tables.stride;
  }

  private static boolean isGiven(double value) {
    return Math.abs(value) < NOT_GIVEN;
  }

  private static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
