package org.ngrcfmi.twin;

import java.util.List;
import org.ngrcfmi.data.InvalidInputException;

/**
 * A parameter's value over time: straight lines between points, constant before the first and after
 * the last. Two points at one time make a jump, and the later value holds from that time.
 */
public record Schedule(List<Point> points) {
  /** A value at a time in seconds. */
  public record Point(double time, double value) {}

  public Schedule {
    points = List.copyOf(points);
    if (points.isEmpty()) {
      throw new InvalidInputException("a schedule needs at least one point");
    }
    double previous = Double.NEGATIVE_INFINITY;
    for (Point point : points) {
      if (!Double.isFinite(point.time()) || !Double.isFinite(point.value())) {
        throw new InvalidInputException("a schedule's times and values must be finite");
      }
      if (point.time() < previous) {
        throw new InvalidInputException(
            "a schedule's times must not fall, but " + point.time() + " follows " + previous);
      }
      previous = point.time();
    }
  }

  public static Schedule constant(double value) {
    return new Schedule(List.of(new Point(0, value)));
  }

  /** Jumps at time 0. */
  public static Schedule step(double from, double to) {
    return ramp(from, to, 0);
  }

  /** Moves evenly from time 0 until {@code seconds}. */
  public static Schedule ramp(double from, double to, double seconds) {
    return new Schedule(List.of(new Point(0, from), new Point(seconds, to)));
  }

  public double at(double time) {
    int low = 0;
    int high = points.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (points.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (low == 0 || low == points.size()) {
      return low == 0 ? first() : last();
    }
    Point before = points.get(low - 1);
    Point after = points.get(low);
    double share = (time - before.time()) / (after.time() - before.time());
    return before.value() + share * (after.value() - before.value());
  }

  public double first() {
    return points.get(0).value();
  }

  public double last() {
    return points.get(points.size() - 1).value();
  }

  /** The time from which the value stays at {@link #last}. */
  public double end() {
    return points.get(points.size() - 1).time();
  }
}
