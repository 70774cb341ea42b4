package org.ngrcfmi.regime;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/** The behaviour at each of several parameter values: a bifurcation diagram. */
public record Scan(List<Point> points) {
  /** The behaviour at one value. */
  public record Point(double parameter, Behaviour behaviour) {}

  public Scan {
    points = List.copyOf(points);
  }

  /** Splits the scan into windows, ascending. */
  public List<Window> windows() {
    List<Window> windows = new ArrayList<>();
    for (Point point :
        points.stream().sorted(Comparator.comparingDouble(Point::parameter)).toList()) {
      Behaviour found = point.behaviour();
      double from = point.parameter();
      if (!windows.isEmpty()) {
        Window last = windows.get(windows.size() - 1);
        if (last.regime() == found.regime() && last.period() == found.period()) {
          from = windows.remove(windows.size() - 1).from();
        }
      }
      windows.add(new Window(found.regime(), found.period(), from, point.parameter()));
    }
    return List.copyOf(windows);
  }

  /** The collapse point: the diverged value nearest to {@code safe}, such as a training value. */
  public OptionalDouble collapse(double safe) {
    return points.stream()
        .filter(point -> point.behaviour().regime() == Regime.DIVERGED)
        .map(Point::parameter)
        .min(Comparator.comparingDouble(value -> Math.abs(value - safe)))
        .map(OptionalDouble::of)
        .orElse(OptionalDouble.empty());
  }
}
