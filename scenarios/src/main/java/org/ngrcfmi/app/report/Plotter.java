package org.ngrcfmi.app.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.measure.Spectrum;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;

/** Derives the {@link Plots} of a finished run from its other files. */
final class Plotter {
  private static final int MIN_SPECTRUM_ROWS = 64;
  private static final int MAX_MAXIMA = 20_000;

  private final Path folder;
  private final Plan plan;
  private final int signals;
  private final Map<String, Thinner> trials = new LinkedHashMap<>();

  private Plotter(Path folder) throws IOException {
    this.folder = folder;
    plan = Plan.read(folder.resolve(RunFiles.PLAN));
    signals = plan.signals().size();
  }

  static Plots plots(Path folder, Summary summary) throws IOException {
    return new Plotter(folder).plots(summary);
  }

  private Plots plots(Summary summary) throws IOException {
    int controlColumns = signals + requireNonNull(summary.control()).actuators().size() + 1;
    Objective ranking = plan.goal().objectives().get(0);
    return new Plots(
        trace("controlled", signals + controlColumns + 1, requireNonNull(summary.controlled())),
        trace("uncontrolled", signals + 1, requireNonNull(summary.uncontrolled())),
        diagram(),
        new Plots.Choice(ranking.quantity(), ranking.limit(), plan.candidates()),
        measure(),
        spectrum(),
        plan.goal().range() == null ? null : maxima());
  }

  /** At most {@link #MAX_MAXIMA}, evenly chosen. */
  private Plots.Curve maxima() throws IOException {
    int observed = plan.signals().indexOf(plan.goal().observe());
    DoubleStream.Builder samples = DoubleStream.builder();
    TraceRows.read(folder.resolve(RunFiles.CONTROLLED), signals, row -> samples.add(row[observed]));
    Maxima found = Maxima.of(samples.build().toArray());
    int[] rows = found.rows();
    double[] values = found.values();
    int[] kept =
        IntStream.range(0, rows.length)
            .filter(i -> i % (1 + rows.length / MAX_MAXIMA) == 0)
            .toArray();
    return new Plots.Curve(
        "controlled",
        Column.of(Arrays.stream(kept).mapToDouble(i -> rows[i] * plan.step()).toArray()),
        Column.of(Arrays.stream(kept).mapToDouble(i -> values[i]).toArray()));
  }

  private Plots.Trace trace(String name, int columns, Outcomes outcomes) throws IOException {
    Path file = folder.resolve(name + ".csv");
    Outcomes.Example example = outcomes.example();
    double switched =
        requireNonNullElse(example.switchedAt(), requireNonNullElse(example.enabledAt(), 0.0));
    var thinner =
        Thinner.around(columns, TraceRows.lines(file), (int) Math.round(switched / plan.step()));
    TraceRows.read(file, columns, thinner);
    trials.put(name, thinner);
    NavigableMap<Integer, double[]> kept = thinner.kept();
    List<Column> packed = new ArrayList<>();
    for (int i = 0; i < columns; i++) {
      double[] values = column(kept.values(), i);
      boolean isDistance = i == columns - 1;
      packed.add(isDistance ? Column.absolute(values) : Column.of(values));
    }
    return new Plots.Trace(
        thinner.rows(),
        Column.of(kept.keySet().stream().mapToDouble(row -> row).toArray()),
        packed);
  }

  private List<Plots.ScanPoint> diagram() throws IOException {
    Map<Double, List<Double>> maxima = new HashMap<>();
    // The twin of an unstable plant diverges everywhere, and so has no maxima.
    if (hasRows(folder.resolve(RunFiles.MAXIMA))) {
      CsvTable dots = CsvTable.read(folder.resolve(RunFiles.MAXIMA));
      double[] at = dots.numbers(0);
      double[] heights = dots.numbers(1);
      for (int i = 0; i < at.length; i++) {
        maxima.computeIfAbsent(at[i], parameter -> new ArrayList<>()).add(heights[i]);
      }
    }
    CsvTable scan = CsvTable.read(folder.resolve(RunFiles.SCAN));
    double[] values = scan.numbers(0);
    List<String> regimes = scan.texts(1);
    double[] periods = scan.numbers(2);
    double[] trusted = scan.numbers(3);
    List<String> reasons = scan.texts(4);
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                new Plots.ScanPoint(
                    values[i],
                    regimes.get(i),
                    (int) periods[i],
                    trusted[i] != 0,
                    reasons.get(i),
                    maxima.getOrDefault(values[i], List.of())))
        .toList();
  }

  private static boolean hasRows(Path csv) throws IOException {
    try (Stream<String> lines = Files.lines(csv)) {
      return lines.skip(1).findAny().isPresent();
    }
  }

  private Plots.@Nullable Measure measure() {
    for (Objective objective : plan.goal().objectives()) {
      if (objective instanceof Objective.ShortestTransient goal) {
        int signal = plan.signals().indexOf(goal.signal());
        var entropy = goal.entropy();
        Windowed course = states -> entropy.trace(states.column(signal), plan.step());
        return new Plots.Measure(
            "Spectral entropy of " + goal.signal(),
            null,
            curves(entropy.window(), entropy.hop(), course));
      }
      if (objective instanceof Objective.DimensionBelow goal) {
        Windowed course = states -> requireNonNull(goal.radii()).running(states, goal.window());
        return new Plots.Measure(
            "Running correlation dimension", goal.threshold(), curves(goal.window(), 1, course));
      }
    }
    return null;
  }

  /** A measure of each window of some states. */
  private interface Windowed {
    double[] of(Series states);
  }

  /** Each value stands at the time at which its window ends. */
  private List<Plots.Curve> curves(int window, int hop, Windowed measure) {
    List<Plots.Curve> curves = new ArrayList<>();
    trials.forEach(
        (name, trial) -> {
          NavigableMap<Integer, double[]> rows = trial.aroundSwitch();
          // The last row of a failed trial may be far out of range.
          int usable = rows.size() - 1;
          if (usable > window) {
            var states = new Series.Builder(signals, usable);
            rows.values().stream().limit(usable).forEach(row -> states.add(row, 0));
            double[] values = measure.of(states.build());
            double[] times =
                IntStream.range(0, values.length)
                    .mapToDouble(i -> (rows.firstKey() + window - 1 + i * hop) * plan.step())
                    .toArray();
            curves.add(new Plots.Curve(name, Column.of(times), Column.of(values)));
          }
        });
    return curves;
  }

  private List<Plots.Curve> spectrum() throws IOException {
    Map<String, List<double[]>> runs = new LinkedHashMap<>();
    trials.forEach((name, trial) -> runs.put(name, trial.settled()));
    List<double[]> target = new ArrayList<>();
    TraceRows.read(folder.resolve(RunFiles.TARGET), signals, target::add);
    runs.put("target", target);
    // Spectra compare only at one length, which the controlled trial sets.
    int length = Math.max(MIN_SPECTRUM_ROWS, requireNonNull(runs.get("controlled")).size());
    int observed = plan.signals().indexOf(plan.goal().observe());
    List<Plots.Curve> curves = new ArrayList<>();
    runs.forEach(
        (name, rows) -> {
          if (rows.size() >= length) {
            double[] signal = column(rows.subList(rows.size() - length, rows.size()), observed);
            Spectrum found = Spectrum.of(signal, plan.step());
            curves.add(
                new Plots.Curve(
                    name, Column.of(found.frequencies()), Column.absolute(found.amplitudes())));
          }
        });
    return curves;
  }

  private static double[] column(Collection<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }
}
