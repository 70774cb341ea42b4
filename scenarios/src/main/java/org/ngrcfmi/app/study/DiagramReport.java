package org.ngrcfmi.app.study;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plot.Plot;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.study.Diagram.Source;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Scan;

/** Sets bifurcation diagrams side by side, and compares each with the plant's. */
record DiagramReport(Scenario scenario, List<Double> values, List<Diagram> diagrams) {
  private static final int MAX_DOTS_PER_VALUE = 100;

  Report report() {
    List<String> findings = new ArrayList<>();
    for (Diagram diagram : diagrams) {
      if (diagram.source() != Source.PLANT) {
        comparison(diagram).ifPresent(findings::add);
      }
      findings.addAll(diagram.refusals());
    }
    return new Report(
        findings,
        table(),
        List.of(plot()),
        new TreeMap<>(Map.of("results.csv", this::writeRegimes, "maxima.csv", this::writeMaxima)));
  }

  /** A row for each stretch of values in which no diagram changes its regime. */
  private Table table() {
    List<String> header = new ArrayList<>(List.of(parameter() + " from", "to"));
    diagrams.forEach(diagram -> header.add(diagram.source().label()));
    List<List<String>> rows = new ArrayList<>();
    List<String> previous = List.of();
    for (double value : values) {
      List<String> regimes =
          diagrams.stream().map(d -> at(d, value).map(Behaviour::describe).orElse("–")).toList();
      if (!regimes.equals(previous)) {
        rows.add(new ArrayList<>(List.of(Numbers.plain(value), "")));
        rows.get(rows.size() - 1).addAll(regimes);
      }
      rows.get(rows.size() - 1).set(1, Numbers.plain(value));
      previous = regimes;
    }
    return new Table(header, rows);
  }

  private Optional<String> comparison(Diagram diagram) {
    List<Scan.Point> points = diagram.points();
    if (points.isEmpty() || truth(points.get(0)).isEmpty()) {
      return Optional.empty();
    }
    long same =
        points.stream()
            .filter(p -> p.behaviour().describe().equals(truth(p).orElseThrow().describe()))
            .count();
    double[] gaps = points.stream().mapToDouble(this::gap).filter(Double::isFinite).toArray();
    String sentence =
        "The %s has the plant's regime and period at %s of %s values."
            .formatted(
                diagram.source() == Source.TWIN ? "twin" : "controlled plant", same, values.size());
    return Optional.of(
        gaps.length == 0
            ? sentence
            : "%s The median Hausdorff distance between their maxima of %s is %s."
                .formatted(sentence, signal(), Numbers.rounded(Estimate.median(gaps).value(), 2)));
  }

  private Plot plot() {
    List<Plot.Mark> marks =
        scenario.training().values().stream()
            .map(point -> point.getOrDefault(parameter(), Double.NaN))
            .filter(value -> value >= values.get(0) && value <= values.get(values.size() - 1))
            .map(value -> new Plot.Mark("training", value))
            .toList();
    return new Plot.Points(
        "bifurcation",
        "Maxima of " + signal() + " against " + parameter(),
        Plot.Axis.linear(parameter()),
        Plot.Axis.linear("Maxima of " + signal()),
        diagrams.stream().map(DiagramReport::dots).toList(),
        marks);
  }

  private static Plot.Curve dots(Diagram diagram) {
    List<Double> x = new ArrayList<>();
    List<@Nullable Double> y = new ArrayList<>();
    for (Scan.Point point : diagram.points()) {
      for (double maximum :
          point.behaviour().maxima().stream().limit(MAX_DOTS_PER_VALUE).toList()) {
        x.add(point.parameter());
        y.add(maximum);
      }
    }
    return new Plot.Curve(diagram.source().label(), x, y, List.of(), List.of());
  }

  private void writeRegimes(OutputStream out) throws IOException {
    var csv = new CsvWriter(out, List.of("parameter", "source", "regime", "period", "distance"));
    for (Diagram diagram : diagrams) {
      for (Scan.Point point : diagram.points()) {
        csv.number(point.parameter()).text(diagram.source().label());
        csv.text(point.behaviour().regime().label()).integer(point.behaviour().period());
        double gap = gap(point);
        (Double.isFinite(gap) ? csv.number(gap) : csv.text("")).endRow();
      }
    }
    csv.flush();
  }

  private void writeMaxima(OutputStream out) throws IOException {
    var csv = new CsvWriter(out, List.of("parameter", "source", "maximum"));
    for (Diagram diagram : diagrams) {
      for (Scan.Point point : diagram.points()) {
        for (double maximum : point.behaviour().maxima()) {
          csv.number(point.parameter()).text(diagram.source().label()).number(maximum).endRow();
        }
      }
    }
    csv.flush();
  }

  /** The Hausdorff distance from the plant's maxima; not finite if either has none. */
  private double gap(Scan.Point point) {
    List<Double> own = point.behaviour().maxima();
    List<Double> plants = truth(point).map(Behaviour::maxima).orElse(List.of());
    return Math.max(farthest(own, plants), farthest(plants, own));
  }

  private static double farthest(List<Double> these, List<Double> from) {
    return these.stream()
        .mapToDouble(a -> from.stream().mapToDouble(b -> Math.abs(a - b)).min().orElse(Double.NaN))
        .max()
        .orElse(Double.NaN);
  }

  private Optional<Behaviour> truth(Scan.Point point) {
    return diagrams.stream()
        .filter(diagram -> diagram.source() == Source.PLANT)
        .findFirst()
        .flatMap(plant -> at(plant, point.parameter()));
  }

  private static Optional<Behaviour> at(Diagram diagram, double value) {
    return diagram.points().stream()
        .filter(point -> point.parameter() == value)
        .findFirst()
        .map(Scan.Point::behaviour);
  }

  private String parameter() {
    return scenario.plant().parameter();
  }

  private String signal() {
    return scenario.goal().observe();
  }
}
