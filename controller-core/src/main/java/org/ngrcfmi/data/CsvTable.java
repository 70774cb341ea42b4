package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table as simulation tools, loggers and spreadsheets save it: CSV, an .xlsx workbook or a MAT
 * file. The encoding, the separator, the decimal mark and the row of names are detected; titles,
 * units and empty rows are skipped. Rows keep their order, including those that repeat a time.
 */
public final class CsvTable {
  private final Path file;
  private final CsvHeader header;
  private final Cells cells;
  private final NumberStyle style;
  private final List<String> remarks;
  private final boolean dayCounts;

  private CsvTable(Path file, Sheet sheet) {
    this.file = file;
    header = sheet.header();
    cells = sheet.cells();
    remarks = sheet.remarks();
    dayCounts = sheet.dayCounts();
    style =
        sheet.separator() == Sheet.NO_SEPARATOR
            ? NumberStyle.POINT
            : detectStyle(sheet.separator());
  }

  private CsvTable(CsvTable table, CsvHeader header, Cells cells) {
    file = table.file;
    this.header = header;
    remarks = table.remarks;
    dayCounts = table.dayCounts;
    style = table.style;
    this.cells = cells;
  }

  public static CsvTable read(Path file) throws IOException {
    return read(file, null).requireRows();
  }

  /** A table that may have no rows. */
  static CsvTable read(Path file, @Nullable String sheet) throws IOException {
    return new CsvTable(file, Sheet.read(file, sheet));
  }

  CsvTable requireRows() {
    if (rows() == 0) {
      throw new InvalidInputException(file + ": there are no rows of numbers below the header");
    }
    return this;
  }

  CsvTable reversed() {
    return with(header, cells.reversed());
  }

  /** Another view of the same file. */
  CsvTable with(CsvHeader newHeader, Cells newCells) {
    return new CsvTable(this, newHeader, newCells);
  }

  String text(int row, int column) {
    return cells.get(row, column);
  }

  /** A cell's text, the same however its accents are encoded. */
  String word(int row, int column) {
    return Normalizer.normalize(text(row, column), Normalizer.Form.NFC);
  }

  int line(int row, int column) {
    return cells.line(row, column);
  }

  Optional<double[]> storedNumbers(int column) {
    return cells.numbers(column);
  }

  CsvHeader header() {
    return header;
  }

  List<String> remarks() {
    return remarks;
  }

  String unit(int column) {
    return header.units().get(column);
  }

  boolean hasDayCounts() {
    return dayCounts;
  }

  NumberStyle style() {
    return style;
  }

  /** Whether a MAT file gives this column as one constant. */
  public boolean isParameter(int column) {
    return cells.isParameter(column);
  }

  public Path file() {
    return file;
  }

  /** The columns' names, without units such as the "[pu]" of "V [pu]". */
  public List<String> names() {
    return Collections.unmodifiableList(header.names());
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
    int[] exact = matching(label -> label.equals(name) || label.equals(Formulas.guarded(name)));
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

  /**
   * The column named "time" or the like, wherever it stands, or else a first column "T" or of
   * seconds, or the first of dates.
   */
  public int timeColumn() {
    return findTimeColumn().orElseThrow(() -> new InvalidInputException(noTimeColumn()));
  }

  String noTimeColumn() {
    List<String> shown = header.names().subList(0, Math.min(header.names().size(), 20));
    return "%s: no column is named 'time'; the columns are %s%s"
        .formatted(
            file, String.join(", ", shown), shown.size() < header.names().size() ? ", …" : "");
  }

  OptionalInt findTimeColumn() {
    for (Predicate<String> test :
        List.<Predicate<String>>of(
            "time"::equalsIgnoreCase, TimeNames::isTime, TimeNames::isDate)) {
      int[] named = matching(test);
      if (named.length > 0) {
        return OptionalInt.of(column(header.names().get(named[0])));
      }
    }
    return header.names().get(0).equals("T") || header.startsWithTimeUnit()
        ? OptionalInt.of(0)
        : IntStream.range(0, header.names().size())
            .filter(column -> Moment.parse(cells.get(0, column)).isPresent())
            .findFirst();
  }

  public List<String> texts(int column) {
    Objects.checkIndex(column, header.names().size());
    return new AbstractList<>() {
      @Override
      public String get(int row) {
        return cells.get(Objects.checkIndex(row, rows()), column);
      }

      @Override
      public int size() {
        return rows();
      }
    };
  }

  /** Whether the column holds more numbers than words. */
  public boolean isNumeric(int column) {
    if (cells.numbers(column).isPresent()) {
      return true;
    }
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
    return cells.numbers(column).orElseGet(() -> parse(column));
  }

  /**
   * A column of times in seconds, converted from the unit that the file gives, if any. {@link
   * TimedTable} also says what it assumes.
   */
  public double[] seconds(int column) {
    return new TimeColumn(this, column, TimeHints.NONE, note -> {}).seconds();
  }

  private double[] parse(int column) {
    double[] values = new double[rows()];
    for (int row = 0; row < values.length; row++) {
      OptionalDouble value = style.parse(cells.get(row, column));
      if (value.isEmpty()) {
        throw notANumber(row, column);
      }
      values[row] = value.getAsDouble();
    }
    return values;
  }

  InvalidInputException notANumber(int row, int column) {
    String hint =
        NumberStyle.isNumber(cells.get(row, column))
            ? " with the decimal mark that the file uses elsewhere"
            : "";
    return cellError(row, column, "is not a number" + hint);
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

  InvalidInputException cellError(int row, int column, String problem) {
    return new InvalidInputException(about(row, column, problem));
  }

  String about(int row, int column, String remark) {
    String cell = cells.get(row, column);
    String shown = cell.length() > 40 ? cell.substring(0, 40) + "…" : cell;
    return "%s, line %s, column '%s': '%s' %s"
        .formatted(file, line(row, column), header.names().get(column), shown, remark);
  }

  private int[] matching(Predicate<String> test) {
    List<String> names = header.names();
    return IntStream.range(0, names.size()).filter(i -> test.test(names.get(i))).toArray();
  }
}
