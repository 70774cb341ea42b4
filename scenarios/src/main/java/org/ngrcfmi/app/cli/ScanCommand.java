package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.regime.Window;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "scan",
    description = "Finds the twin's regime at each parameter value, and whether to trust it.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Columns: parameter; regime (fixed-point, periodic, chaotic, diverged); period",
      "(maxima of SIGNAL per cycle, 0 if not periodic); trusted (true, false).",
      "",
      "Examples:",
      "  ngrc scan twin.json --from 2.98977 --to 2.98983 --step 2e-6 --observe V",
      "  ngrc scan twin.json --from 99.5 --to 99.5 --observe z --reasons",
      "  ngrc scan twin.json --output-file regimes.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ScanCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin TwinOptions source;

  @Option(
      names = "--from",
      paramLabel = "A",
      description = "The first value. Default: half the training range's width below that range.")
  @Nullable Double from;

  @Option(names = "--to", paramLabel = "B", description = "The last value. Default: as far above.")
  @Nullable Double to;

  @Option(
      names = "--step",
      paramLabel = "D",
      description = "The spacing. Default: about a hundredth of the training range.")
  @Nullable Double step;

  @Option(
      names = "--observe",
      paramLabel = "SIGNAL",
      description = "The signal whose maxima are counted. Default: the twin's last.")
  @Nullable String observe;

  @Option(
      names = "--run-steps",
      paramLabel = "N",
      description = "Steps in each run; more tell long transients from chaos. Default: 20000.")
  int runSteps = Continuation.DEFAULT.steps();

  @Option(
      names = "--resolution",
      paramLabel = "SHARE",
      description =
          "Maxima within this share of the signal's range count as equal. Default: 0.001.")
  double resolution = Continuation.DEFAULT.resolution();

  @Option(
      names = "--reasons",
      description = "Adds a column that says why a value is trusted or not.")
  boolean reasons;

  @Mixin CsvOutput output;

  @Override
  public Integer call() throws IOException {
    Twin twin = source.read();
    output.check(source.file);
    List<String> signals = twin.signals();
    String signal = requireNonNullElse(observe, signals.get(signals.size() - 1));
    var continuation = new Continuation(runSteps, Continuation.DEFAULT.starts(), resolution);
    Trust trust = Trust.of(twin, Names.indexOf("signal", signal, signals), continuation);
    Scan scan = continuation.scan(Dynamics.of(twin, signal), grid(twin).values());
    List<Trust.Verdict> verdicts = trust.along(scan);
    PrintWriter out = spec.commandLine().getOut();
    output.write(out, stream -> write(scan, verdicts, stream));
    if (output.isFile()) {
      scan.windows().forEach(window -> out.println(summary(window, scan, verdicts)));
    }
    return 0;
  }

  private Grid grid(Twin twin) {
    Grid usual = Grid.around(twin);
    return new Grid(
        requireNonNullElse(from, usual.from()),
        requireNonNullElse(to, usual.to()),
        requireNonNullElse(step, usual.step()));
  }

  private void write(Scan scan, List<Trust.Verdict> verdicts, OutputStream stream)
      throws IOException {
    List<String> header = new ArrayList<>(List.of("parameter", "regime", "period", "trusted"));
    if (reasons) {
      header.add("reason");
    }
    var csv = new CsvWriter(stream, header);
    for (int i = 0; i < verdicts.size(); i++) {
      Scan.Point point = scan.points().get(i);
      csv.number(point.parameter())
          .text(point.behaviour().regime().label())
          .integer(point.behaviour().period())
          .text(Boolean.toString(verdicts.get(i).trusted()));
      if (reasons) {
        csv.text(verdicts.get(i).reason());
      }
      csv.endRow();
    }
    csv.flush();
  }

  private static String summary(Window window, Scan scan, List<Trust.Verdict> verdicts) {
    int values = 0;
    int trusted = 0;
    for (int i = 0; i < verdicts.size(); i++) {
      double value = scan.points().get(i).parameter();
      if (value >= window.from() && value <= window.to()) {
        values++;
        trusted += verdicts.get(i).trusted() ? 1 : 0;
      }
    }
    return "%s (%s of %s trusted)".formatted(window.describe(), trusted, values);
  }
}
