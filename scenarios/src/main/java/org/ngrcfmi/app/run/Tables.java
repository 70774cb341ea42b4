package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.trial.TrialResult;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Series;

/** Writes series and grades as CSV files. */
public final class Tables {
  private Tables() {}

  /** Time, then the columns of all {@code parts} side by side. */
  public static void series(Path file, double step, List<String> names, Series... parts)
      throws IOException {
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(names);
    AtomicFile.write(
        file,
        out -> {
          var csv = new CsvWriter(out, header);
          for (int row = 0; row < parts[0].rows(); row++) {
            csv.number(row * step);
            for (Series part : parts) {
              csv.numbers(part.row(row));
            }
            csv.endRow();
          }
          csv.flush();
        });
  }

  static void trials(Path file, Grades grades) throws IOException {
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
          for (TrialResult result : grades.controlled()) {
            row(csv.text("controlled"), result);
          }
          for (TrialResult result : grades.uncontrolled()) {
            row(csv.text("uncontrolled"), result);
          }
          csv.flush();
        });
  }

  private static void row(CsvWriter csv, TrialResult result) throws IOException {
    TrialResult.Figures figures = result.figures();
    TrialResult.Tracking tracking = figures == null ? null : figures.tracking();
    csv.integer(result.trial()).text(result.verdict().label());
    cell(csv, result.enabledAt());
    cell(csv, result.switchedAt());
    cell(csv, figures == null ? null : figures.settlingTime());
    cell(csv, figures == null ? null : figures.holdDistance());
    cell(csv, figures == null ? null : figures.objectives().get(0));
    cell(csv, tracking == null ? null : tracking.error());
    cell(csv, tracking == null ? null : tracking.scnr());
    csv.text("" + result.faulted()).text(result.failure() == null ? "" : result.failure()).endRow();
  }

  static void cell(CsvWriter csv, @Nullable Double value) throws IOException {
    if (value == null) {
      csv.text("");
    } else {
      csv.number(value);
    }
  }
}
