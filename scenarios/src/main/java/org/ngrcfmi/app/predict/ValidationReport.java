package org.ngrcfmi.app.predict;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plot.RunChart;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.RecordingReader.Piece;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.simulation.Validation;
import org.ngrcfmi.simulation.Validation.Entry;

/** A validation as a table, as JSON, as rows and as a plot. {@code pieces} are its runs. */
public record ValidationReport(Simulator twin, List<Piece> pieces, Validation validation) {
  public String table() {
    var text =
        new StringBuilder(
            "Free runs of %s rows in %s, after a warm-up of %s:%n%n"
                .formatted(
                    rows(),
                    pieces.size() == 1 ? "1 run" : pieces.size() + " runs",
                    validation.warmUp()));
    int width = twin.signals().stream().mapToInt(String::length).max().orElseThrow();
    String line = "%-" + Math.max(6, width) + "s  %-28s %12s %9s%n";
    text.append(line.formatted("signal", "model", "RMSE", "fit"));
    for (int s = 0; s < twin.signals().size(); s++) {
      for (Entry entry : validation.entries()) {
        double fit = entry.fit().get(s);
        text.append(
            line.formatted(
                entry.model() == Validation.Model.TWIN ? twin.signals().get(s) : "",
                label(entry),
                entry.diverged() ? "diverges" : Numbers.rounded(entry.rmse().get(s), 4),
                Double.isFinite(fit) ? String.format(Locale.ROOT, "%.2f%%", 100 * fit) : "-"));
      }
    }
    return text.toString();
  }

  /** A figure that does not exist, as after a divergence, is null. */
  public String json() {
    ObjectNode root = new ObjectMapper().createObjectNode();
    root.put("runs", pieces.size()).put("warmUp", validation.warmUp()).put("rows", rows());
    root.put("diverged", validation.entries().get(0).diverged());
    ObjectNode signals = root.putObject("signals");
    for (int s = 0; s < twin.signals().size(); s++) {
      ObjectNode signal = signals.putObject(twin.signals().get(s));
      for (Entry entry : validation.entries()) {
        ObjectNode figures =
            switch (entry.model()) {
              case TWIN -> signal;
              case CAUSAL_TWIN -> signal.putObject("withoutFeedThrough");
              case LINEAR -> signal.putObject("linear").put("fittedToTheseRuns", false);
              case LINEAR_FITTED_HERE -> signal.putObject("linear").put("fittedToTheseRuns", true);
            };
        figures
            .put("rmse", finite(entry.rmse().get(s)))
            .put("fit", finite(100 * entry.fit().get(s)));
      }
    }
    return root.toPrettyString() + "\n";
  }

  /** The rows of the warm-up are the recorded ones. Several runs are numbered in a last column. */
  public void writePredictions(OutputStream stream) throws IOException {
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(twin.signals());
    if (pieces.size() > 1) {
      header.add("run");
    }
    var csv = new CsvWriter(stream, header);
    var step = new BigDecimal(Numbers.exact(twin.step()));
    for (int r = 0; r < pieces.size(); r++) {
      var start = new BigDecimal(Numbers.exact(pieces.get(r).start()));
      Series predicted = validation.entries().get(0).predicted().get(r);
      for (int row = 0; row < validation.warmUp() + predicted.rows(); row++) {
        csv.number(start.add(step.multiply(BigDecimal.valueOf(row))).doubleValue());
        csv.numbers(
            row < validation.warmUp()
                ? pieces.get(r).run().signals().row(row)
                : predicted.row(row - validation.warmUp()));
        if (pieces.size() > 1) {
          csv.integer(r + 1);
        }
        csv.endRow();
      }
    }
    csv.flush();
  }

  /** Several runs are laid end to end. */
  public String svg() {
    List<Entry> entries = validation.entries();
    List<RunChart.Panel> panels = new ArrayList<>();
    for (int s = 0; s < twin.signals().size(); s++) {
      int signal = s;
      double[] recorded =
          pieces.stream()
              .flatMapToDouble(p -> Arrays.stream(p.run().signals().column(signal)))
              .toArray();
      panels.add(
          new RunChart.Panel(
              twin.signals().get(s),
              recorded,
              entries.stream().map(entry -> predicted(entry, signal)).toList()));
    }
    boolean several = pieces.size() > 1;
    return new RunChart(
            "Free run against the recording",
            several ? "time (s), with %s runs end to end".formatted(pieces.size()) : "time (s)",
            several ? 0 : pieces.get(0).start(),
            twin.step(),
            entries.stream().map(ValidationReport::label).toList(),
            panels)
        .svg();
  }

  private double[] predicted(Entry entry, int signal) {
    return IntStream.range(0, pieces.size())
        .boxed()
        .flatMapToDouble(
            r -> {
              Series rows = entry.predicted().get(r);
              return IntStream.range(
                      -validation.warmUp(), pieces.get(r).run().samples() - validation.warmUp())
                  .mapToDouble(i -> i >= 0 && i < rows.rows() ? rows.get(i, signal) : Double.NaN);
            })
        .toArray();
  }

  private long rows() {
    return pieces.stream().mapToLong(piece -> piece.run().samples() - validation.warmUp()).sum();
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static String label(Entry entry) {
    return switch (entry.model()) {
      case TWIN -> "twin";
      case CAUSAL_TWIN -> "twin without feed-through";
      case LINEAR -> "linear";
      case LINEAR_FITTED_HERE -> "linear, fitted to these runs";
    };
  }
}
