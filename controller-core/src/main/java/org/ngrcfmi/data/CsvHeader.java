package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ngrcfmi.data.CsvLines.Line;

/**
 * What stands above a table's data.
 *
 * @param units one per name, empty where the file gives none
 * @param lastLine the number of the last line that is not data
 */
record CsvHeader(List<String> names, List<String> units, int lastLine) {
  private static final Pattern NAME_AND_UNIT =
      Pattern.compile("(?s)(.+?)\\s*[\\[(]([^\\[\\]()]*)[\\])]");
  private static final Pattern UNIT = Pattern.compile("|-|1|[\\[(].*[\\])]|(?i:units?:.*)");

  /** Finds the row of names among titles, export details, group names and units. */
  static Optional<CsvHeader> find(List<Line> sample) {
    int firstData = firstData(sample);
    Optional<Line> named =
        sample.subList(0, firstData).stream()
            .filter(line -> !isUnits(line))
            .max(
                Comparator.comparing((Line line) -> line.numbers() == 0)
                    .thenComparing(line -> line.cells().size() > 1 && hasTime(line))
                    .thenComparing(line -> line.cells().stream().noneMatch(c -> c.contains(": ")))
                    .thenComparing(line -> line.cells().stream().filter(c -> !c.isEmpty()).count())
                    .thenComparing(Line::number));
    return named.map(line -> of(line, sample.subList(sample.indexOf(line) + 1, sample.size())));
  }

  static CsvHeader withoutUnits(List<String> names, int lastLine) {
    return new CsvHeader(names, Collections.nCopies(names.size(), ""), lastLine);
  }

  boolean hasTime() {
    return startsWithTimeUnit()
        || names.stream().anyMatch(name -> TimeNames.isTime(name) || TimeNames.isDate(name));
  }

  /** As oscilloscopes write "second" below "x-axis". */
  boolean startsWithTimeUnit() {
    return units.get(0).matches("(?i)seconds?")
        || (names.get(0).matches("(?i)x(.?axis)?") && TimeNames.seconds(units.get(0)).isPresent());
  }

  /**
   * The position of the first line that has about as many numbers as the lines at the end. Settings
   * above a row of names with a time may have as many.
   */
  private static int firstData(List<Line> sample) {
    long[] counts =
        sample.subList(sample.size() / 2, sample.size()).stream()
            .mapToLong(Line::numbers)
            .filter(count -> count > 0)
            .sorted()
            .toArray();
    long usual = counts.length == 0 ? 1 : counts[counts.length / 2];
    int names =
        IntStream.range(0, sample.size() / 2)
            .filter(
                i ->
                    sample.get(i).numbers() == 0
                        && sample.get(i).cells().size() >= Math.max(2, usual)
                        && hasTime(sample.get(i)))
            .findFirst()
            .orElse(0);
    for (int i = names; i < sample.size(); i++) {
      Line line = sample.get(i);
      if (line.numbers() >= usual && !isUnits(line)) {
        return i;
      }
    }
    return sample.size();
  }

  private static CsvHeader of(Line header, List<Line> below) {
    List<String> labels = joinBrackets(header.cells()).stream().map(Formulas::unguarded).toList();
    List<String> names = new ArrayList<>();
    List<String> units = new ArrayList<>();
    for (String label : labels) {
      Matcher parts = NAME_AND_UNIT.matcher(label);
      boolean split = parts.matches() && isNameAndUnit(label, parts);
      names.add(split ? parts.group(1) : label);
      units.add(split ? parts.group(2).strip() : "");
    }
    List<String> bare = List.copyOf(names);
    for (int i = 0; i < bare.size(); i++) {
      if (!units.get(i).isEmpty() && Collections.frequency(bare, bare.get(i)) > 1) {
        names.set(i, labels.get(i));
      }
    }
    int lastLine = header.number();
    for (Line line : below) {
      if (line.numbers() > 0 && !isUnits(line)) {
        break;
      }
      lastLine = line.number();
      for (int i = 0; i < Math.min(units.size(), line.cells().size()); i++) {
        String unit = line.cells().get(i).replaceAll("(?i)^units?:|[\\[\\]()]", "").strip();
        units.set(i, units.get(i).isEmpty() && !unit.contains(":") ? unit : units.get(i));
      }
    }
    return new CsvHeader(names, units, lastLine);
  }

  /** "V [pu]" and "time(s)" carry units; "x[1]" and "der(x)" are names. */
  private static boolean isNameAndUnit(String label, Matcher parts) {
    return Character.isWhitespace(label.charAt(parts.end(1)))
        || (TimeNames.isTime(parts.group(1)) && !parts.group(2).matches("[\\d,]+"));
  }

  /** Mends names such as x[1,2] that a tool wrote without quotes. */
  private static List<String> joinBrackets(List<String> cells) {
    List<String> joined = new ArrayList<>();
    for (String cell : cells) {
      int last = joined.size() - 1;
      if (last >= 0 && joined.get(last).matches(".*\\[[\\d,]+") && cell.matches("\\d+(].*)?")) {
        joined.set(last, joined.get(last) + "," + cell);
      } else {
        joined.add(cell);
      }
    }
    return joined;
  }

  private static boolean hasTime(Line line) {
    return line.cells().stream()
        .anyMatch(cell -> TimeNames.isTime(cell.replaceFirst("(?s)\\s*[\\[(].*", "")));
  }

  private static boolean isUnits(Line line) {
    String first = line.cells().get(0);
    boolean timeUnitFirst =
        !first.isEmpty()
            && !NumberStyle.isNumber(first)
            && (UNIT.matcher(first).matches()
                || (TimeNames.seconds(first).isPresent() && !first.matches("[dhDHS]")));
    return timeUnitFirst
        && !hasTime(line)
        && line.cells().stream().noneMatch(c -> NumberStyle.isNumber(c) && !c.equals("1"));
  }
}
