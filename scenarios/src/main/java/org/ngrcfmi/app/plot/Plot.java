package org.ngrcfmi.app.plot;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is needed to draw a plot, in the shape that study.json holds. Null is no value. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Plot.Lines.class, name = "lines"),
  @JsonSubTypes.Type(value = Plot.Points.class, name = "points"),
  @JsonSubTypes.Type(value = Plot.Heat.class, name = "heat")
})
public sealed interface Plot {
  /** The file's name, less ".svg". */
  String name();

  String title();

  /** The plot as an SVG document. */
  String svg();

  /** If there are {@code categories}, positions along the axis are indices into them. */
  record Axis(String label, boolean log, List<String> categories) {
    public static Axis linear(String label) {
      return new Axis(label, false, List.of());
    }
  }

  /** {@code low} and {@code high} bound an interval around each y, or are empty. */
  record Curve(
      String label,
      List<Double> x,
      List<@Nullable Double> y,
      List<@Nullable Double> low,
      List<@Nullable Double> high) {}

  /** A place on the x axis. */
  record Mark(String label, double x) {}

  /** Joined points with their intervals. */
  record Lines(String name, String title, Axis x, Axis y, List<Curve> series, List<Mark> marks)
      implements Plot {
    @Override
    public String svg() {
      return LineChart.draw(this);
    }
  }

  /** Clouds of dots, such as bifurcation diagrams. */
  record Points(String name, String title, Axis x, Axis y, List<Curve> series, List<Mark> marks)
      implements Plot {
    @Override
    public String svg() {
      return DotChart.draw(this);
    }
  }

  /** {@code cells} has a row for each category of y, and in it a value for each category of x. */
  record Heat(
      String name, String title, Axis x, Axis y, Axis value, List<List<@Nullable Double>> cells)
      implements Plot {
    @Override
    public String svg() {
      return HeatChart.draw(this);
    }
  }
}
