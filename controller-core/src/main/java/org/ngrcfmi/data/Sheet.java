package org.ngrcfmi.data;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.CsvLines.Line;

/**
 * A table as a file holds it.
 *
 * @param remarks what the user should know of how it was read
 * @param dayCounts whether its dates and clocks were stored as fractions of days
 */
record Sheet(
    CsvHeader header, Cells cells, char separator, List<String> remarks, boolean dayCounts) {
  static final int MAX_COLUMNS = 10_000;

  /** For files that store numbers as such. */
  static final char NO_SEPARATOR = 0;

  Sheet(CsvHeader header, Cells cells, char separator, List<String> remarks) {
    this(header, cells, separator, remarks, false);
  }

  /** The file's content decides its format. {@code name} is that of a workbook's sheet. */
  static Sheet read(Path file, @Nullable String name) throws IOException {
    byte[] bytes = TextFile.bytes(file);
    return Workbook.accepts(bytes)
        ? Workbook.read(file, bytes, name)
        : MatFile.accepts(bytes)
            ? MatTable.read(file, bytes)
            : ofText(file, TextFile.decode(file, bytes));
  }

  static void requireWidth(Path file, Line line) {
    if (line.cells().size() > MAX_COLUMNS) {
      throw new InvalidInputException(file + ": more columns than the limit of " + MAX_COLUMNS);
    }
  }

  private static Sheet ofText(Path file, String text) throws IOException {
    if (text.isBlank()) {
      throw new InvalidInputException(file + ": the file is empty");
    }
    if (LabViewFile.accepts(text)) {
      return LabViewFile.read(file, text);
    }
    char separator = CsvLines.separatorOf(text);
    Layout layout = Layout.of(file, CsvLines.sample(text, separator));
    var cells = new CsvCells(layout.header().names().size(), text.length());
    try (var lines = new CsvLines(text, separator)) {
      try {
        for (Line line = lines.next(); line != null; line = lines.next()) {
          layout.add(line, cells, file);
        }
      } catch (JacksonException e) {
        throw new InvalidInputException(
            "%s, line %s: a quote is misplaced or never closed".formatted(file, lines.lineNumber()),
            e);
      }
    }
    return new Sheet(layout.header(), cells, separator, List.of());
  }
}
