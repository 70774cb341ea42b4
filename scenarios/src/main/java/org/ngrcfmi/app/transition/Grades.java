package org.ngrcfmi.app.transition;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Tables;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.app.transition.trial.TrialResult.Request;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvWriter;

/** The results of the same trials with and without control, in the order of their numbers. */
record Grades(List<TrialResult> controlled, List<TrialResult> uncontrolled) {

  static Grades of(Experiment experiment, Shard shard) {
    int[] numbers = shard.of(experiment.scenario().trials().count());
    return new Grades(
        experiment.trials(true, numbers, null), experiment.trials(false, numbers, null));
  }

  /** The trial to show: the worst under control, and among equals the worst without it. */
  int example() {
    return IntStream.range(0, controlled.size())
        .boxed()
        .max(
            Comparator.<Integer, TrialResult.Verdict>comparing(i -> controlled.get(i).verdict())
                .thenComparing(i -> uncontrolled.get(i).verdict())
                .thenComparing(Comparator.reverseOrder()))
        .orElseThrow();
  }

  void write(Path file) throws IOException {
    List<String> header =
        List.of(
            "run",
            "trial",
            "verdict",
            "enabled_at",
            "switched_at",
            "settling_time",
            "hold_distance",
            "objective",
            "tracking_error",
            "scnr",
            "faulted",
            "failure");
    AtomicFile.write(
        file,
        out -> {
          var csv = new CsvWriter(out, header);
          for (TrialResult result : controlled()) {
            row(csv.text("controlled"), result);
          }
          for (TrialResult result : uncontrolled()) {
            row(csv.text("uncontrolled"), result);
          }
          csv.flush();
        });
  }

  /** A row for each request of a goal with a range. */
  void writeRequests(Path file) throws IOException {
    List<String> header =
        List.of(
            "run",
            "trial",
            "request",
            "regime",
            "verdict",
            "asked_at",
            "switched_at",
            "settling_time");
    AtomicFile.write(
        file,
        out -> {
          var csv = new CsvWriter(out, header);
          requestRows(csv, "controlled", controlled);
          requestRows(csv, "uncontrolled", uncontrolled);
          csv.flush();
        });
  }

  private static void requestRows(CsvWriter csv, String run, List<TrialResult> results)
      throws IOException {
    for (TrialResult result : results) {
      for (Request request : requireNonNullElse(result.requests(), List.<Request>of())) {
        csv.text(run).integer(result.trial()).number(request.value()).text(request.regime());
        csv.text(request.verdict().label()).number(request.askedAt());
        Tables.cell(csv, request.switchedAt());
        Tables.cell(csv, request.settlingTime());
        csv.endRow();
      }
    }
  }

  private static void row(CsvWriter csv, TrialResult result) throws IOException {
    TrialResult.Figures figures = result.figures();
    TrialResult.Tracking tracking = figures == null ? null : figures.tracking();
    csv.integer(result.trial()).text(result.verdict().label());
    Tables.cell(csv, result.enabledAt());
    Tables.cell(csv, result.switchedAt());
    Tables.cell(csv, figures == null ? null : figures.settlingTime());
    Tables.cell(csv, figures == null ? null : figures.holdDistance());
    Tables.cell(csv, figures == null ? null : figures.objectives().get(0));
    Tables.cell(csv, tracking == null ? null : tracking.error());
    Tables.cell(csv, tracking == null ? null : tracking.scnr());
    csv.text("" + result.faulted()).text(result.failure() == null ? "" : result.failure()).endRow();
  }
}
