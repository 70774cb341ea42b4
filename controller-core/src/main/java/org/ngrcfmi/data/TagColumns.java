package org.ngrcfmi.data;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The roles of the columns in a log that has a row for each value of each tag. */
record TagColumns(int tag, int value, List<Quality> qualities) {
  private static final Pattern TAG =
      Pattern.compile(
          "(?i)_?(?:(?:tag|point|item|var(?:iable)?|signal|channel|sensor|node|metric|param(?:eter)?|field|key|entity|attribute|series|display|messstelle|kanal)[ _.]?(?:name|id|path)?|name|id|path)");
  private static final Pattern VALUE =
      Pattern.compile(
          "(?i)_?(?:(?:tag|var|num(?:eric)?|float|double|real|raw|mess)[ _.]?)?(?:value|val|reading|wert|valeur|valor)");

  /**
   * Finds them by their names, by the {@code wanted} names among their cells, or by times that do
   * not rise from row to row.
   */
  static Optional<TagColumns> find(
      CsvTable table, IntPredicate isTime, double[] times, Collection<String> wanted) {
    List<String> absent = wanted.stream().filter(name -> table.find(name).isEmpty()).toList();
    if (!wanted.isEmpty() && absent.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> columns =
        IntStream.range(0, table.names().size()).filter(c -> !isTime.test(c)).boxed().toList();
    List<Integer> texts =
        columns.stream()
            .filter(c -> isNamed(table, c, TAG) || isName(table, table.text(0, c)))
            .toList();
    if (texts.isEmpty()) {
      return Optional.empty();
    }
    List<Quality> qualities = Quality.ofRows(table);
    IntPredicate free = c -> qualities.stream().noneMatch(quality -> quality.column() == c);
    Optional<Integer> tag =
        texts.stream()
            .filter(free::test)
            .filter(c -> !isNamed(table, c, VALUE))
            .map(c -> Candidate.of(table, c, absent))
            .max(
                Comparator.comparing(Candidate::wanted)
                    .thenComparing(candidate -> candidate.names() > 1)
                    .thenComparing(Candidate::named)
                    .thenComparing(Candidate::names))
            .filter(best -> best.wanted() || best.named() || (best.names() > 1 && overlap(times)))
            .map(Candidate::column);
    return tag.flatMap(
        names ->
            value(table, columns.stream().filter(c -> free.test(c) && !names.equals(c)).toList())
                .map(values -> new TagColumns(names, values, qualities)));
  }

  private record Candidate(int column, boolean wanted, boolean named, int names) {
    static Candidate of(CsvTable table, int column, List<String> absent) {
      Set<String> names = new HashSet<>();
      for (int row = 0; row < table.rows() && names.size() <= Sheet.MAX_COLUMNS; row++) {
        names.add(table.text(row, column));
      }
      return new Candidate(
          column,
          names.stream().anyMatch(name -> absent.stream().anyMatch(name::equalsIgnoreCase)),
          isNamed(table, column, TAG),
          names.size());
    }
  }

  /** The column that is named so, or else the only one with numbers that do not count the rows. */
  private static Optional<Integer> value(CsvTable table, List<Integer> columns) {
    Optional<Integer> named = columns.stream().filter(c -> isNamed(table, c, VALUE)).findFirst();
    if (named.isPresent()) {
      return named;
    }
    List<Integer> numeric =
        columns.stream()
            .filter(c -> !table.names().get(c).isEmpty() && !isNamed(table, c, TAG))
            .filter(table::isNumeric)
            .toList();
    return numeric.size() == 1 ? Optional.of(numeric.get(0)) : Optional.empty();
  }

  private static boolean isName(CsvTable table, String cell) {
    return table.style().parse(cell).isEmpty()
        && Words.state(cell).isEmpty()
        && !TimeColumn.isTime(cell);
  }

  private static boolean isNamed(CsvTable table, int column, Pattern names) {
    return names.matcher(table.names().get(column)).matches();
  }

  private static boolean overlap(double[] times) {
    return IntStream.range(1, times.length).anyMatch(row -> times[row] <= times[row - 1]);
  }

  /** A row's value, or what is wrong with it. */
  String entry(CsvTable table, int row) {
    String entry = table.text(row, value).isEmpty() ? "NaN" : table.text(row, value);
    for (Quality quality : qualities) {
      entry = quality.rated(table, row, entry);
    }
    return entry;
  }
}
