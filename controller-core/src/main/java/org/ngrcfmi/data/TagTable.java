package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A log of tags seen as a table: the time, and a column for each tag. It has a row for each time at
 * which any tag was logged, and the other tags' cells are empty there.
 */
final class TagTable implements Cells {
  private static final double HOUR = 3600;

  /** Rows in order before and after a clock's change, which tell it from rows that came late. */
  private static final int IN_ORDER = 3;

  private final CsvTable log;
  private final int timeColumn;
  private final TagColumns columns;
  private final List<String> tags;

  /** For each tag, its rows in the log by rising time, and the rows that they have here. */
  private final int[][] sources;

  private final int[][] places;
  private final boolean[] twice;

  /** For each row, one of its rows in the log. */
  private final int[] anySource;

  private final double[] times;

  TagTable(CsvTable log, int timeColumn, double[] stamps, TagColumns columns) {
    this.log = log;
    this.timeColumn = timeColumn;
    this.columns = columns;
    Map<String, IntStream.Builder> rows = new LinkedHashMap<>();
    for (int row = 0; row < stamps.length; row++) {
      String tag = log.word(row, columns.tag());
      if (!tag.isEmpty() && Double.isFinite(stamps[row])) {
        rows.computeIfAbsent(tag, name -> IntStream.builder()).add(row);
      }
      if (rows.size() > Sheet.MAX_COLUMNS) {
        throw new InvalidInputException(
            log.file() + ": more tags than the limit of " + Sheet.MAX_COLUMNS);
      }
    }
    if (rows.isEmpty()) {
      throw new InvalidInputException(log.file() + ": no row has both a tag and a time");
    }
    tags = List.copyOf(rows.keySet());
    twice = new boolean[stamps.length];
    sources =
        rows.values().stream()
            .map(own -> inOrder(own.build().toArray(), stamps))
            .toArray(int[][]::new);

    // A time at which some tag has several values gets as many rows.
    double[] distinct = distinct(stamps);
    int[] ends = new int[distinct.length];
    places = new int[sources.length][];
    for (int tag = 0; tag < sources.length; tag++) {
      int[] own = sources[tag];
      places[tag] = new int[own.length];
      for (int i = own.length - 1; i >= 0; i--) {
        boolean repeated = i + 1 < own.length && stamps[own[i]] == stamps[own[i + 1]];
        places[tag][i] = repeated ? places[tag][i + 1] + 1 : 1;
        int at = Arrays.binarySearch(distinct, stamps[own[i]]);
        ends[at] = Math.max(ends[at], places[tag][i]);
      }
    }
    for (int at = 1; at < ends.length; at++) {
      ends[at] += ends[at - 1];
    }
    anySource = new int[ends[ends.length - 1]];
    for (int tag = 0; tag < sources.length; tag++) {
      for (int i = 0; i < sources[tag].length; i++) {
        int source = sources[tag][i];
        places[tag][i] = ends[Arrays.binarySearch(distinct, stamps[source])] - places[tag][i];
        anySource[places[tag][i]] = source;
      }
    }
    times = Arrays.stream(anySource).mapToDouble(row -> stamps[row]).toArray();
  }

  /**
   * Sorts a tag's rows. Of the hour that comes twice when summer time ends, one is left, marked.
   */
  private int[] inOrder(int[] rows, double[] stamps) {
    IntStream.Builder kept = IntStream.builder().add(rows[0]);
    int rising = 0;
    double repeatedUntil = Double.NEGATIVE_INFINITY;
    for (int i = 1; i < rows.length; i++) {
      double before = stamps[rows[i - 1]];
      double now = stamps[rows[i]];
      if (before - now > HOUR / 2
          && before - now < HOUR
          && rising >= IN_ORDER
          && goesOn(rows, i, stamps)) {
        for (int j = i - 1; j >= i - 1 - rising && stamps[rows[j]] >= now; j--) {
          twice[rows[j]] = true;
        }
        repeatedUntil = before;
      }
      rising = now >= before ? rising + 1 : 0;
      if (now > repeatedUntil) {
        repeatedUntil = Double.NEGATIVE_INFINITY;
        kept.add(rows[i]);
      }
    }
    return rising == rows.length - 1
        ? rows
        : kept.build()
            .boxed()
            .sorted(Comparator.comparingDouble(row -> stamps[row]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /** Whether the rows from a step back in time go on from there, and not from where they were. */
  private static boolean goesOn(int[] rows, int from, double[] stamps) {
    return from + IN_ORDER < rows.length
        && IntStream.rangeClosed(from + 1, from + IN_ORDER)
            .allMatch(
                i ->
                    stamps[rows[i]] > stamps[rows[i - 1]]
                        && stamps[rows[i]] <= stamps[rows[from - 1]]);
  }

  private static double[] distinct(double[] stamps) {
    double[] sorted = Arrays.stream(stamps).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || Double.compare(sorted[i], sorted[i - 1]) != 0)
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  List<String> names() {
    List<String> names = new ArrayList<>(List.of(log.names().get(timeColumn)));
    names.addAll(tags);
    return names;
  }

  double[] times() {
    return times.clone();
  }

  @Override
  public int rows() {
    return anySource.length;
  }

  @Override
  public int line(int row) {
    return log.line(anySource[row]);
  }

  @Override
  public int line(int row, int column) {
    int source = source(row, column);
    return source < 0 ? line(row) : log.line(source);
  }

  @Override
  public String get(int row, int column) {
    int source = source(row, column);
    if (source < 0) {
      return "";
    }
    return column == 0
        ? log.text(source, timeColumn)
        : twice[source] ? "an hour that the clock shows twice" : columns.entry(log, source);
  }

  private int source(int row, int column) {
    if (column == 0) {
      return anySource[row];
    }
    int at = Arrays.binarySearch(places[column - 1], row);
    return at < 0 ? -1 : sources[column - 1][at];
  }
}
