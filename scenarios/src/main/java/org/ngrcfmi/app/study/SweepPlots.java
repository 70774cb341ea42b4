package org.ngrcfmi.app.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plot.Plot;

/** Fills a requested plot with a sweep's results. */
final class SweepPlots {
  private final PlotRequest request;
  private final List<Factor> factors;
  private final List<Tally> tallies;
  private final Factor across;

  SweepPlots(PlotRequest request, List<Factor> factors, List<Tally> tallies) {
    this.request = request;
    this.factors = factors;
    this.tallies = tallies.stream().filter(tally -> request.shows(tally.cell())).toList();
    this.across = factors.get(request.x());
  }

  Plot plot() {
    String label = requireNonNullElse(request.label(), commonLabel());
    Integer rows = request.rows();
    return rows == null ? lines(label) : heat(label, rows);
  }

  /** A curve for each quantity and each combination of the other factors. */
  private Plot lines(String label) {
    List<Plot.Curve> curves = new ArrayList<>();
    for (Quantity quantity : request.quantities()) {
      Map<String, List<Tally>> groups =
          tallies.stream()
              .sorted(Comparator.comparingDouble(this::position))
              .collect(
                  Collectors.groupingBy(
                      tally -> legend(quantity, tally.cell()),
                      LinkedHashMap::new,
                      Collectors.toList()));
      groups.forEach((legend, group) -> curves.add(curve(legend, quantity, group)));
    }
    boolean numeric = across.isNumeric();
    return new Plot.Lines(
        request.name(),
        requireNonNullElse(request.title(), label),
        new Plot.Axis(
            across.label(),
            numeric && request.log().contains("x"),
            numeric ? List.of() : across.texts()),
        new Plot.Axis(label, request.log().contains("y"), List.of()),
        curves,
        List.of());
  }

  private Plot.Curve curve(String legend, Quantity quantity, List<Tally> group) {
    List<Estimate> estimates = group.stream().map(quantity.of()).toList();
    return new Plot.Curve(
        legend,
        group.stream().map(this::position).toList(),
        finite(estimates, Estimate::value),
        finite(estimates, Estimate::low),
        finite(estimates, Estimate::high));
  }

  private Plot heat(String label, int rows) {
    List<String> xs = shownLevels(request.x());
    List<String> ys = shownLevels(rows);
    List<List<Estimate>> cells = new ArrayList<>();
    ys.forEach(y -> cells.add(new ArrayList<>(Collections.nCopies(xs.size(), Estimate.NONE))));
    for (Tally tally : tallies) {
      cells
          .get(ys.indexOf(level(tally, rows).text()))
          .set(
              xs.indexOf(level(tally, request.x()).text()),
              request.quantities().get(0).of().apply(tally));
    }
    return new Plot.Heat(
        request.name(),
        requireNonNullElse(request.title(), label),
        new Plot.Axis(across.label(), false, xs),
        new Plot.Axis(factors.get(rows).label(), false, ys),
        new Plot.Axis(label, request.log().contains("heat"), List.of()),
        cells.stream().map(row -> finite(row, Estimate::value)).toList());
  }

  private List<String> shownLevels(int factor) {
    List<String> all = factors.get(factor).texts();
    return all.stream().filter(request.where().getOrDefault(factor, all)::contains).toList();
  }

  private double position(Tally tally) {
    Factor.Level level = level(tally, request.x());
    return across.isNumeric() ? requireNonNull(level.number()) : across.levels().indexOf(level);
  }

  private String commonLabel() {
    List<Quantity> shown = request.quantities();
    return shown.size() > 1 && Quantity.SHARES.containsAll(shown)
        ? "Share of trials"
        : shown.stream().map(Quantity::label).collect(Collectors.joining(", "));
  }

  /** Names only what differs between the curves. */
  private String legend(Quantity quantity, Cell cell) {
    List<String> words = new ArrayList<>();
    if (request.quantities().size() > 1) {
      words.add(quantity.label().replace(Quantity.SHARE_UNIT, ""));
    }
    for (int i = 0; i < factors.size(); i++) {
      if (i != request.x() && request.levels(i, factors.get(i)) > 1) {
        String text = cell.levels().get(i).text();
        words.add(i == factors.size() - 1 ? text : factors.get(i).label() + " = " + text);
      }
    }
    return String.join(", ", words);
  }

  private static Factor.Level level(Tally tally, int factor) {
    return tally.cell().levels().get(factor);
  }

  private static List<@Nullable Double> finite(
      List<Estimate> estimates, ToDoubleFunction<Estimate> part) {
    List<@Nullable Double> values = new ArrayList<>();
    for (Estimate estimate : estimates) {
      double value = part.applyAsDouble(estimate);
      values.add(Double.isFinite(value) ? value : null);
    }
    return values;
  }
}
