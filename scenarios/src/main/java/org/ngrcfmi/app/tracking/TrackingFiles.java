package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.ngrcfmi.app.run.Tables;
import org.ngrcfmi.app.run.TrialRow;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Usage;

/** Writes the CSV files of a set-point controller's run. */
@SuppressWarnings("deprecation")
final class TrackingFiles {
  private TrackingFiles() {}

  /** One trial: the signals, the inputs as they reach the plant, and the controller's variables. */
  static void episode(Path file, TrackingDesign design, Episode episode) throws IOException {
    TrackingProblem problem = design.problem();
    List<String> names = new ArrayList<>(problem.signals());
    problem.driven().forEach(input -> names.add(input.name()));
    problem.actuators().forEach(actuator -> names.add(ControllerFmu.command(actuator.name())));
    problem.track().forEach(range -> names.add(ControllerFmu.setPoint(range.name())));
    problem.operation().moving().forEach(one -> names.add(one.input()));
    names.addAll(List.of(ControllerFmu.PHASE, "hold"));
    Tables.series(file, design.step(), names, episode.rows());
  }

  static void validation(Path file, TrackingDesign design, TwinCheck check) throws IOException {
    List<String> names = new ArrayList<>(design.twin().signals());
    design.twin().signals().forEach(signal -> names.add("twin_" + signal));
    Tables.series(file, design.step(), names, check.measured(), check.predicted());
  }

  /** A row for each trial, with the worst figures of its set points. */
  static void trials(Path file, Verdict verdict) throws IOException {
    List<String> header =
        List.of(
            "trial",
            "verdict",
            "order",
            "changes",
            "final_error",
            "overshoot",
            "settling_time",
            "excess",
            "failure",
            "faults",
            "shortfalls",
            "cost",
            "mean_excess");
    write(
        file,
        header,
        verdict,
        (csv, number, grade) -> {
          TrialRow row = TrialRow.of(verdict, grade);
          csv.integer(number).text(row.verdict()).text(row.order());
          csv.text(String.join("; ", row.changes()));
          Tables.cell(csv, row.finalError());
          Tables.cell(csv, row.overshoot());
          Tables.cell(csv, row.settlingTime());
          worst(csv, grade.excess().stream().mapToDouble(Double::doubleValue));
          csv.text(requireNonNullElse(grade.failure(), "")).integer(grade.falseFaults());
          csv.text(String.join("; ", row.shortfalls()));
          Tables.cell(csv, row.cost());
          worst(csv, grade.usage().bands().stream().mapToDouble(Usage.Kept::mean));
          csv.endRow();
        });
  }

  /** A row for each set point of each trial. */
  static void responses(Path file, Verdict verdict) throws IOException {
    List<String> header =
        List.of(
            "trial",
            "hold",
            "signal",
            "set_point",
            "met",
            "final_error",
            "overshoot",
            "settling_time",
            "limits",
            "upset",
            "bump",
            "moves",
            "error",
            "tolerance",
            "reach");
    write(
        file,
        header,
        verdict,
        (csv, number, grade) -> {
          for (Grade.Response response : grade.responses()) {
            csv.integer(number).integer(response.hold());
            csv.text(verdict.campaign().problem().track().get(response.signal()).name());
            csv.number(response.setPoint()).text("" + response.met());
            for (ToDoubleFunction<Grade.Response> figure : FIGURES) {
              worst(csv, DoubleStream.of(figure.applyAsDouble(response)));
            }
            csv.text(String.join("; ", response.limits()));
            csv.text(grade.trial().holds().get(response.hold()).upset().label());
            csv.number(response.motion().bump()).number(response.motion().largestMove());
            csv.number(response.error()).number(response.tolerance().peak());
            Tables.cell(csv, response.reach() == null ? null : response.reach().level());
            csv.endRow();
          }
        });
  }

  private static final List<ToDoubleFunction<Grade.Response>> FIGURES =
      List.of(Grade.Response::finalError, Grade.Response::overshoot, Grade.Response::settlingTime);

  @FunctionalInterface
  private interface TrialRows {
    void write(CsvWriter csv, int number, Grade grade) throws IOException;
  }

  private static void write(Path file, List<String> header, Verdict verdict, TrialRows rows)
      throws IOException {
    AtomicFile.write(
        file,
        out -> {
          var csv = new CsvWriter(out, header);
          for (int number = 0; number < verdict.grades().size(); number++) {
            rows.write(csv, number, verdict.grades().get(number));
          }
          csv.flush();
        });
  }

  private static void worst(CsvWriter csv, DoubleStream figures) throws IOException {
    Tables.cell(csv, TrialRow.worst(figures));
  }
}
