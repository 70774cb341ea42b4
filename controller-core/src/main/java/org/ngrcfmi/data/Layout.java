package org.ngrcfmi.data;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.CsvLines.Line;

/** Where the table stands among the lines of a text or a sheet. */
record Layout(CsvHeader header, Rows rows) {
  /** Makes a line's cells those of the table's row of that index. */
  interface Rows {
    List<String> cells(int row, List<String> line);
  }

  static Layout of(Path file, List<Line> sample) {
    sample.forEach(line -> Sheet.requireWidth(file, line));
    return ScopeLayouts.find(sample)
        .or(() -> CsvHeader.find(sample).map(header -> plain(header, sample)))
        .orElseThrow(() -> new InvalidInputException(file + ": no row names the columns"));
  }

  /** Adds a line if it is one of the table's. {@code file} names the table in a refusal. */
  void add(Line line, CsvCells cells, Path file) {
    if (line.number() > header.lastLine() && !line.cells().equals(header.names())) {
      cells.add(new Line(line.number(), rows.cells(cells.rows(), line.cells())), file);
    }
  }

  private static Layout plain(CsvHeader header, List<Line> sample) {
    List<List<String>> data =
        sample.stream().filter(line -> line.number() > header.lastLine()).map(Line::cells).toList();
    return hasRowNames(header, data)
        ? new Layout(header, (row, line) -> line.subList(1, line.size()))
        : new Layout(header, (row, line) -> line);
  }

  /**
   * R starts each row with a name of its own, for which the header has no cell. A stray separator
   * makes a row as long, but then the times do not rise behind the first cell.
   */
  private static boolean hasRowNames(CsvHeader header, List<List<String>> data) {
    int columns = header.names().size();
    List<List<String>> longer = data.stream().filter(cells -> cells.size() == columns + 1).toList();
    if (2 * longer.size() <= data.size()
        || data.stream().map(cells -> cells.get(0)).distinct().count() < data.size()) {
      return false;
    }
    Optional<List<String>> times =
        IntStream.range(0, columns)
            .filter(column -> TimeNames.isTime(header.names().get(column)))
            .mapToObj(column -> longer.stream().map(cells -> cells.get(column + 1)).toList())
            .findFirst();
    return times.isPresent()
        ? TimeColumn.isTime(times.get().get(0)) || rises(times.get())
        : longer.stream().allMatch(cells -> cells.get(0).matches("\\d+"));
  }

  private static boolean rises(List<String> cells) {
    List<Double> numbers =
        cells.stream()
            .map(cell -> NumberStyle.POINT.parse(cell.replace(',', '.')).orElse(Double.NaN))
            .toList();
    return numbers.equals(numbers.stream().sorted().toList())
        && Collections.frequency(numbers, numbers.get(0)) <= numbers.size() / 2;
  }
}
