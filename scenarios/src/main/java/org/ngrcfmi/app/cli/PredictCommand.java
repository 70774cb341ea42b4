package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.predict.Doubts;
import org.ngrcfmi.app.predict.Forecast;
import org.ngrcfmi.app.predict.ForecastFiles;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.StoredTwin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "predict",
    description = "Writes the twin's trajectory under a constant, step, ramp or table.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "If the twin diverges, the rows up to there are written and the exit status is 1.",
      "",
      "Examples:",
      "  ngrc predict twin.json --from 2.989788 --stop-time 100",
      "  ngrc predict twin.json --from 2.9894 --to 2.989788 --switch-at 250",
      "  ngrc predict twin.json --from 100.5 --to 99.5 --ramp 10 --output-file ramp.csv",
      "  ngrc predict twin.json --schedule demand.csv --start-file latest.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PredictCommand implements Callable<Integer> {
  private static final int STEPS_AFTER_SCHEDULE = 5000;

  @Spec CommandSpec spec;
  @Mixin TwinOptions source;

  @Option(
      names = "--from",
      paramLabel = "A",
      description =
          "The first value of the parameter, or of the first input. Default: its mean in training.")
  @Nullable Double from;

  @Option(names = "--to", paramLabel = "B", description = "Its last value. Default: A.")
  @Nullable Double to;

  @Option(names = "--switch-at", paramLabel = "T", description = "When it leaves A. Default: 0.")
  @Nullable Double switchAt;

  @Option(
      names = "--ramp",
      paramLabel = "SECONDS",
      description = "How long it takes from A to B. Default: 0, a step.")
  @Nullable Double ramp;

  @Option(
      names = "--schedule",
      paramLabel = "CSV",
      description = "A table in their place: a time column, and a column for each input to move.")
  @Nullable Path table;

  @Option(
      names = "--start-file",
      paramLabel = "CSV",
      description = "A recording whose last row is time 0. Default: the settled motion at A.")
  @Nullable Path startFile;

  @Option(
      names = "--stop-time",
      paramLabel = "T",
      description = "Default: 5000 steps after the schedule's end.")
  @Nullable Double stopTime;

  @Mixin TimeOptions time = new TimeOptions();

  @Mixin CsvOutput output;

  @Override
  public Integer call() throws IOException {
    StoredTwin stored = StoredTwin.read(source.file);
    Simulator twin = Simulator.of(stored);
    output.check(source.file, table, startFile);
    Map<String, Schedule> schedules = source.held(twin);
    schedules.putAll(schedules(twin));
    double end = schedules.values().stream().mapToDouble(Schedule::end).max().orElseThrow();
    double stop =
        requireNonNullElse(stopTime, Math.max(0, end) + STEPS_AFTER_SCHEDULE * twin.step());
    var forecast = new Forecast(twin, schedules, stop);
    Simulator.Motion start = start(twin, forecast.first());
    output.write(spec.commandLine().getOut(), stream -> forecast.write(start, stream));
    PrintWriter err = spec.commandLine().getErr();
    Doubts.of(stored, forecast).forEach(doubt -> err.println("warning: " + doubt));
    forecast.departure().ifPresent(doubt -> err.println("warning: " + doubt));
    forecast
        .divergence()
        .ifPresent(
            time ->
                err.printf(
                    "the twin diverges after %s s: the plant collapses there, or the twin cannot"
                        + " reach that far%n",
                    Numbers.plain(time)));
    return forecast.divergence().isPresent() ? 1 : 0;
  }

  private Simulator.Motion start(Simulator twin, double[] inputs) throws IOException {
    if (startFile == null) {
      return twin.settled(inputs);
    }
    Run history =
        ForecastFiles.history(startFile, twin, inputs, time.hints(twin.step()), this::note);
    return twin.after(history, history.samples() - 1);
  }

  private Map<String, Schedule> schedules(Simulator twin) throws IOException {
    if (table != null) {
      if (from != null || to != null || switchAt != null || ramp != null) {
        throw new InvalidInputException(
            "--schedule takes the place of --from, --to, --switch-at and --ramp; give only one kind");
      }
      return ForecastFiles.schedules(table, twin, time.hints(null), this::note);
    }
    if (to == null && (switchAt != null || ramp != null)) {
      throw new InvalidInputException("--switch-at and --ramp need --to, the value to move to");
    }
    double first = requireNonNullElse(from, twin.inputValues().get(0));
    double leaves = seconds("--switch-at", switchAt);
    var last = new Schedule.Point(leaves + seconds("--ramp", ramp), requireNonNullElse(to, first));
    return Map.of(
        twin.inputs().get(0), new Schedule(List.of(new Schedule.Point(leaves, first), last)));
  }

  private static double seconds(String option, @Nullable Double value) {
    if (value != null && !(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(option + " must be 0 or more, not " + Numbers.plain(value));
    }
    return requireNonNullElse(value, 0.0);
  }

  private void note(String text) {
    spec.commandLine().getErr().println("note: " + text);
  }
}
