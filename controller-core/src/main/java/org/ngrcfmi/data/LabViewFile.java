package org.ngrcfmi.data;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.CsvLines.Line;

/**
 * Reads a LabVIEW measurement file. Its rows come in segments, each of which may have a header.
 * Times stand in one column, in one for each channel, or only in that header.
 */
final class LabViewFile {
  private static final String SIGNATURE = "LabVIEW Measurement";
  private static final String TIME = "X_Value";

  private final Path file;
  private final Map<String, Line> settings = new HashMap<>();
  private List<String> names = List.of();
  private @Nullable CsvCells cells;
  private @Nullable BigDecimal firstStamp;
  private int rowInSegment;
  private double offset;
  private double latest = Double.NEGATIVE_INFINITY;

  private LabViewFile(Path file) {
    this.file = file;
  }

  static boolean accepts(String text) {
    return text.startsWith(SIGNATURE);
  }

  static Sheet read(Path file, String text) {
    String separator = text.startsWith(SIGNATURE + ",") ? "," : "\t";
    var reader = new LabViewFile(file);
    int number = 0;
    boolean special = false;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      special = line.startsWith("***Start_Special") || (special && !line.startsWith("***End_S"));
      if (!special) {
        reader.accept(
            new Line(
                number,
                Stream.of(line.split(separator, Sheet.MAX_COLUMNS + 2))
                    .map(String::strip)
                    .toList()));
      }
    }
    if (reader.cells == null) {
      throw new InvalidInputException(file + ": no row starts with " + TIME + " and names columns");
    }
    return new Sheet(
        CsvHeader.withoutUnits(
            reader.names.stream().map(name -> name.equals(TIME) ? "time" : name).toList(), 0),
        reader.cells,
        Sheet.NO_SEPARATOR,
        List.of());
  }

  private void accept(Line line) {
    String first = line.cell(0);
    if (first.equals(TIME)) {
      startSegment(line);
    } else if (!first.isEmpty() && Character.isLetter(first.charAt(0))) {
      settings.put(first, line);
    } else if (cells != null && line.cells().stream().anyMatch(NumberStyle::isNumber)) {
      cells.add(row(line), file);
    }
  }

  private void startSegment(Line line) {
    Sheet.requireWidth(file, line);
    List<String> named =
        line.cells().stream().takeWhile(name -> !name.matches("|Comment")).toList();
    if (cells == null) {
      names = named;
      cells = new CsvCells(names.size());
      firstStamp = stamp().orElse(null);
    } else if (!named.equals(names)) {
      throw new InvalidInputException(
          "%s, line %s: this segment has other channels than the first"
              .formatted(file, line.number()));
    }
    rowInSegment = 0;
  }

  private Line row(Line line) {
    List<String> row = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      row.add(line.cell(column).replace(',', '.'));
    }
    boolean counted = setting("X_Columns").equals("No");
    double time =
        counted ? number("X0") + rowInSegment * number("Delta_X") : number(row.get(0), line);
    if (rowInSegment++ == 0 && time + offset <= latest && firstStamp != null) {
      // The times start again, and the header's clock says how much later.
      offset = stamp().orElse(firstStamp).subtract(firstStamp).doubleValue();
    }
    latest = Double.isNaN(time) ? latest : time + offset;
    for (int column = 0; column < row.size(); column++) {
      if (names.get(column).equals(TIME) && (counted || offset != 0)) {
        row.set(column, Numbers.exact(offset + (counted ? time : number(row.get(column), line))));
      }
    }
    return new Line(line.number(), row);
  }

  private Optional<BigDecimal> stamp() {
    // LabVIEW writes the clock to 19 decimals, of which nine mean something.
    return Moment.parse(setting("Date") + " " + setting("Time").replaceFirst("(\\d{9})\\d+$", "$1"))
        .map(moment -> moment.seconds(false));
  }

  private String setting(String key) {
    return settings.containsKey(key) ? settings.get(key).cell(1) : "";
  }

  private double number(String key) {
    Line line = settings.get(key);
    if (line == null) {
      throw new InvalidInputException(file + ": there are no times, and the header has no " + key);
    }
    return number(line.cell(1).replace(',', '.'), line);
  }

  private double number(String cell, Line line) {
    return NumberStyle.POINT
        .parse(cell)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s, line %s: the time is not a number".formatted(file, line.number())));
  }
}
