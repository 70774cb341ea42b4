package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Series;

/** Writes series as CSV files. */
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

  public static void cell(CsvWriter csv, @Nullable Double value) throws IOException {
    if (value == null) {
      csv.text("");
    } else {
      csv.number(value);
    }
  }
}
