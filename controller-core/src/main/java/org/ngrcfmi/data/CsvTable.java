package org.ngrcfmi.data;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ngrcfmi.data.CsvLines.Line;

/**
 * A CSV file as simulation tools, loggers and spreadsheets save it. The encoding, the separator,
 * the decimal mark and the row of names are detected; titles, units and empty rows are skipped.
 * Rows keep their order, including those that repeat a time.
 */
public final class CsvTable {
  private static final int MAX_COLUMNS = 10_000;

  private final Path file;
  private final CsvHeader header;
  private final CsvCells cells;
  private final NumberStyle style;

  private CsvTable(Path file, CsvHeader header, CsvCells cells, char separator) {
    this.file = file;
    this.header = header;
    this.cells = cells;
    this.style = detectStyle(separator);
  }

  public static CsvTable read(Path file) throws IOException {
    String text = TextFile.read(file);
    if (text.isBlank()) {
      throw new InvalidInputException(file + ": the file is empty");
    }
    char separator = CsvLines.separatorOf(text);
    List<Line> sample = CsvLines.sample(text, separator);
    if (sample.stream().anyMatch(line -> line.cells().size() > MAX_COLUMNS)) {
      throw new InvalidInputException(file + ": more columns than the limit of " + MAX_COLUMNS);
    }
    CsvHeader header =
        CsvHeader.find(sample)
            .orElseThrow(() -> new InvalidInputException(file + ": no row names the columns"));
    return new CsvTable(file, header, cells(file, text, separator, header), separator);
  }

  private static CsvCells cells(Path file, String text, char separator, CsvHeader header)
      throws IOException {
    int columns = header.names().size();
    var cells = new CsvCells(columns);
    try (var lines = new CsvLines(text, separator)) {
      try {
        for (Line line = lines.next(); line != null; line = lines.next()) {
          if (line.number() > header.lastLine()) {
            if (line.cells().size() > columns) {
              throw new InvalidInputException(
                  "%s, line %s: %s cells, but the header names %s columns"
                      .formatted(file, line.number(), line.cells().size(), columns));
            }
            cells.add(line);
          }
        }
      } catch (JacksonException e) {
        throw new InvalidInputException(
            "%s, line %s: a quote is misplaced or never closed".formatted(file, lines.lineNumber()),
            e);
      }
    }
    if (cells.rows() == 0) {
      throw new InvalidInputException(file + ": there are no rows of numbers below the header");
    }
    return cells;
  }

  public Path file() {
    return file;
  }

  /** The columns' names, without units such as the "[pu]" of "V [pu]". */
  public List<String> names() {
    return List.copyOf(header.names());
  }

  public int rows() {
    return cells.rows();
  }

  /** The line of the file on which a row stands, for messages. */
  public int line(int row) {
    return cells.line(row);
  }

  /** The column of that name, or else of that name in another letter case. */
  public OptionalInt find(String name) {
    int[] exact = matching(name::equals);
    int[] found = exact.length > 0 ? exact : matching(name::equalsIgnoreCase);
    for (int other : found) {
      if (other != found[0] && !texts(other).equals(texts(found[0]))) {
        throw new InvalidInputException(
            "%s: columns %s and %s are both named '%s' but differ; rename one"
                .formatted(file, found[0] + 1, other + 1, name));
      }
    }
    return Arrays.stream(found).findFirst();
  }

  /** As {@link #find}, but a missing column is an error that suggests the nearest name. */
  public int column(String name) {
    return find(name)
        .orElseThrow(
            () -> new InvalidInputException(file + ": " + Names.unknown("column", name, names())));
  }

  /** The column named "time" or the like, wherever it stands, or else a first column "T". */
  public int timeColumn() {
    int[] named = matching("time"::equalsIgnoreCase);
    named = named.length > 0 ? named : matching(TimeCells::isTimeName);
    if (named.length > 0) {
      return column(header.names().get(named[0]));
    }
    if (header.names().get(0).equals("T")) {
      return 0;
    }
    throw new InvalidInputException(
        "%s: no column is named 'time'; the columns are %s"
            .formatted(file, String.join(", ", names())));
  }

  public List<String> texts(int column) {
    return IntStream.range(0, rows()).mapToObj(row -> cells.get(row, column)).toList();
  }

  /** Whether the column holds more numbers than words. */
  public boolean isNumeric(int column) {
    int balance = 0;
    for (int row = 0; row < rows(); row++) {
      OptionalDouble value = style.parse(cells.get(row, column));
      balance += value.isEmpty() ? -1 : Double.isNaN(value.getAsDouble()) ? 0 : 1;
    }
    return balance > 0;
  }

  /**
   * A column's values. True and false are 1 and 0. Empty cells, "NaN", "n/a" and spreadsheet errors
   * are NaN. Any other text is an error that names its line.
   */
  public double[] numbers(int column) {
    return parse(column, style::parse);
  }

  /** A column of times in seconds, converted from the unit that the file gives, if any. */
  public double[] seconds(int column) {
    return parse(column, new TimeCells(style, header.units().get(column))::seconds);
  }

  private double[] parse(int column, Function<String, OptionalDouble> parser) {
    double[] values = new double[rows()];
    for (int row = 0; row < values.length; row++) {
      OptionalDouble value = parser.apply(cells.get(row, column));
      if (value.isEmpty()) {
        String hint =
            NumberStyle.isNumber(cells.get(row, column))
                ? " with the decimal mark that the file uses elsewhere"
                : "";
        throw cellError(row, column, "is not a number" + hint);
      }
      values[row] = value.getAsDouble();
    }
    return values;
  }

  /** The first cell that only one style can read decides. */
  private NumberStyle detectStyle(char separator) {
    InvalidInputException ambiguous = null;
    for (int row = 0; row < rows(); row++) {
      for (int column = 0; column < header.names().size(); column++) {
        String cell = cells.get(row, column);
        boolean point = NumberStyle.POINT.parse(cell).isPresent();
        if (point != NumberStyle.COMMA.parse(cell).isPresent()) {
          return point ? NumberStyle.POINT : NumberStyle.COMMA;
        }
        if (point && ambiguous == null && cell.matches("[-+\\d]+,\\d+")) {
          ambiguous =
              cellError(row, column, "may have a decimal or a thousands comma; use decimal points");
        }
      }
    }
    if (ambiguous != null && separator != ';') {
      throw ambiguous;
    }
    return ambiguous == null ? NumberStyle.POINT : NumberStyle.COMMA;
  }

  private InvalidInputException cellError(int row, int column, String problem) {
    String cell = cells.get(row, column);
    String shown = cell.length() > 40 ? cell.substring(0, 40) + "…" : cell;
    return new InvalidInputException(
        "%s, line %s, column '%s': '%s' %s"
            .formatted(file, line(row), header.names().get(column), shown, problem));
  }

  private int[] matching(Predicate<String> test) {
    List<String> names = header.names();
    return IntStream.range(0, names.size()).filter(i -> test.test(names.get(i))).toArray();
  }
}
