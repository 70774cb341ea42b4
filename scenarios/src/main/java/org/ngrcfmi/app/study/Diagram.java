package org.ngrcfmi.app.study;

import java.util.List;
import java.util.Locale;
import org.ngrcfmi.regime.Scan;

/**
 * A bifurcation diagram, or a stretch of one.
 *
 * @param refusals a sentence for each value that has no point
 */
record Diagram(Source source, List<Scan.Point> points, List<String> refusals) {
  /** Whose motion is shown. */
  enum Source {
    PLANT,
    TWIN,
    /** The plant at its initial value, made to follow the twin's motion at each other value. */
    CONTROLLED;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Diagram {
    points = List.copyOf(points);
    refusals = List.copyOf(refusals);
  }

  /** One diagram for each source. */
  static List<Diagram> joined(List<Diagram> stretches) {
    return stretches.stream()
        .map(Diagram::source)
        .distinct()
        .map(
            source -> {
              List<Diagram> own = stretches.stream().filter(s -> s.source == source).toList();
              return new Diagram(
                  source,
                  own.stream().flatMap(s -> s.points.stream()).toList(),
                  own.stream().flatMap(s -> s.refusals.stream()).toList());
            })
        .toList();
  }
}
