package org.ngrcfmi.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads one column's times as seconds. Dates and epoch counts count from the earliest. */
final class TimeColumn {
  private static final Pattern WITH_UNIT = Pattern.compile("([-+\\d][-+\\d.,eE]*) ?(\\p{L}+)");
  private static final Pattern WHOLE = Pattern.compile("\\d{1,20}");
  private static final double DAY = 86400;

  /** Seconds since 1970 in the years from 1990 to 2100. */
  private static final double FIRST_EPOCH = 6.3e8;

  private static final double LAST_EPOCH = 4.1e9;

  /** Seconds in the last of the 15 digits that spreadsheets keep of a date. */
  private static final double DAY_COUNT_ERROR = 1e-5;

  /** A share of an interval that may be rounded away. */
  private static final double NEGLIGIBLE = 1e-4;

  private final CsvTable table;
  private final int column;
  private final TimeHints hints;
  private final Consumer<String> notes;
  private final List<String> cells;
  private boolean calendar;

  TimeColumn(CsvTable table, int column, TimeHints hints, Consumer<String> notes) {
    this.table = table;
    this.column = column;
    this.hints = hints;
    this.notes =
        note ->
            notes.accept("%s: '%s' %s".formatted(table.file(), table.names().get(column), note));
    cells = table.texts(column);
  }

  /** Whether a cell is a time that is not a plain number. */
  static boolean isTime(String cell) {
    return withUnit(cell, NumberStyle.POINT).isPresent() || Moment.parse(cell).isPresent();
  }

  double[] seconds() {
    String first = cells.stream().filter(cell -> !isMissing(cell)).findFirst().orElse("");
    calendar =
        Moment.parse(first).isPresent() && (hints.unit() == null || !NumberStyle.isNumber(first));
    return calendar
        ? (table.hasDayCounts() ? withoutRoundingErrors(moments()) : moments())
        : counts();
  }

  /** Whether the last {@link #seconds} came from dates, clock times or epoch counts. */
  boolean isCalendar() {
    return calendar;
  }

  private boolean isMissing(String cell) {
    return Double.isNaN(table.style().parse(cell).orElse(0));
  }

  private static OptionalDouble withUnit(String cell, NumberStyle style) {
    Matcher parts = WITH_UNIT.matcher(cell);
    Optional<Double> unit = parts.matches() ? TimeNames.seconds(parts.group(2)) : Optional.empty();
    return unit.isEmpty()
        ? OptionalDouble.empty()
        : style.parse(parts.group(1)).stream().map(count -> count * unit.get()).findAny();
  }

  private double[] counts() {
    if (cells.stream().anyMatch(cell -> withUnit(cell, table.style()).isPresent())) {
      double unit = givenUnit().orElse(1.0);
      return IntStream.range(0, cells.size())
          .mapToDouble(
              row ->
                  withUnit(cells.get(row), table.style())
                      .orElseGet(
                          () ->
                              unit
                                  * table
                                      .style()
                                      .parse(cells.get(row))
                                      .orElseThrow(() -> table.notANumber(row, column))))
          .toArray();
    }
    double[] counts = table.numbers(column);
    double[] sorted = Arrays.stream(counts).filter(Double::isFinite).sorted().toArray();
    double middle = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    // Times that begin near zero are neither dates nor epoch counts, however far they go.
    boolean far = sorted.length > 1 && sorted[sorted.length / 10] > 0.9 * middle;
    double unit = givenUnit().orElseGet(() -> far ? unitOf(sorted, middle) : 1);
    if (far && (isEpoch(middle * unit) || (unit == DAY && isDayNumber(middle)))) {
      calendar = true;
      var instants = new Instants(counts.length);
      IntStream.range(0, counts.length)
          .filter(row -> Double.isFinite(counts[row]))
          .forEach(
              row -> instants.set(row, exact(row, counts[row]).multiply(BigDecimal.valueOf(unit))));
      double[] seconds = instants.fromEarliest();
      return unit == DAY ? withoutRoundingErrors(seconds) : seconds;
    }
    return Arrays.stream(counts).map(count -> count * unit).toArray();
  }

  /** Fractions of days are inexact. This rounds to the coarsest tick that every interval allows. */
  private static double[] withoutRoundingErrors(double[] times) {
    for (double perSecond : new double[] {1e3, 1e4, 1e5}) {
      double slack = Math.min(DAY_COUNT_ERROR * perSecond, 0.2);
      if (IntStream.range(1, times.length)
          .mapToDouble(row -> Math.abs(times[row] - times[row - 1]) * perSecond)
          .noneMatch(
              ticks -> Math.abs(ticks - Math.rint(ticks)) > Math.max(slack, NEGLIGIBLE * ticks))) {
        return Arrays.stream(times).map(time -> Math.rint(time * perSecond) / perSecond).toArray();
      }
    }
    return times;
  }

  private Optional<Double> givenUnit() {
    String written =
        table.unit(column).isEmpty()
            ? TimeNames.unitIn(table.names().get(column))
            : table.unit(column);
    String unit =
        hints.unit() != null ? hints.unit() : written.replaceFirst("(?i)^in | since .*", "");
    if (TimeNames.seconds(unit).isEmpty() && !TimeNames.isNoUnit(unit)) {
      throw new InvalidInputException(
          "%s: the time's unit '%s' is unknown; give --time-unit".formatted(table.file(), unit));
    }
    return TimeNames.seconds(unit);
  }

  private double unitOf(double[] sorted, double middle) {
    for (String name : List.of("s", "ms", "us", "ns")) {
      double unit = TimeNames.seconds(name).orElseThrow();
      if (isEpoch(middle * unit)) {
        notes.accept("is read as " + name + " since 1970; --time-unit says otherwise");
        return unit;
      }
    }
    if (isDayNumber(middle)) {
      double[] steps =
          IntStream.range(1, sorted.length)
              .mapToDouble(i -> sorted[i] - sorted[i - 1])
              .sorted()
              .toArray();
      double usual = steps[steps.length / 2];
      double round = Double.parseDouble(Numbers.rounded(usual, 3));
      boolean dated = TimeNames.isDate(table.names().get(column));
      if (dated
          || (usual < 0.1
              && Arrays.stream(steps).filter(step -> Math.abs(step - round) <= 1e-5 * round).count()
                  < 0.9 * steps.length)) {
        notes.accept("is read as dates of a spreadsheet, in days; --time-unit says otherwise");
        return DAY;
      }
      notes.accept(
          "is read as seconds, but may be dates of a spreadsheet; --time-unit s or d settles that");
    } else if (middle > 1e7) {
      notes.accept("has no unit and is read as seconds; --time-unit says otherwise");
    }
    return 1;
  }

  private static boolean isEpoch(double seconds) {
    return seconds > FIRST_EPOCH && seconds < LAST_EPOCH;
  }

  /** A day of those years, as spreadsheets count them or as MATLAB does. */
  private static boolean isDayNumber(double days) {
    return isEpoch((days - 25_569) * DAY) || isEpoch((days - 719_529) * DAY);
  }

  /** A double has too few digits for nanoseconds since 1970. */
  private BigDecimal exact(int row, double count) {
    return new BigDecimal(
        WHOLE.matcher(cells.get(row)).matches() ? cells.get(row) : Numbers.exact(count));
  }

  private double[] moments() {
    List<String> dates =
        IntStream.range(0, table.names().size())
            .filter(other -> other != column && TimeNames.isDate(table.names().get(other)))
            .mapToObj(table::texts)
            .findFirst()
            .orElse(List.of());
    IntFunction<Optional<Moment>> moments = row -> moment(row, dates);
    if (IntStream.range(0, cells.size())
        .allMatch(row -> moments.apply(row).filter(m -> !m.date().isEmpty()).isEmpty())) {
      return clocks(moments);
    }
    Map<String, Instants> readings = new LinkedHashMap<>();
    (hints.dateOrder() != null ? List.of(hints.dateOrder()) : List.of("dmy", "mdy"))
        .forEach(order -> readings.put(order, new Instants(cells.size())));
    Optional<Moment> moment = Optional.empty();
    for (int row = 0; row < cells.size(); row++) {
      // The tags of one scan share a stamp, which is slow to read.
      boolean same = row > 0 && dates.isEmpty() && cells.get(row).equals(cells.get(row - 1));
      moment = same ? moment : moments.apply(row);
      if (moment.isPresent()) {
        set(readings, row, moment.get());
      }
    }
    List<double[]> times = readings.values().stream().map(Instants::fromEarliest).toList();
    if (!Arrays.equals(times.get(0), times.get(times.size() - 1))) {
      throw table.cellError(
          0, column, "may have the day or the month first; give --date-order dmy or mdy");
    }
    return times.get(0);
  }

  /** Gives up each order of day and month in which this is no date. */
  private void set(Map<String, Instants> readings, int row, Moment moment) {
    for (var orders = readings.entrySet().iterator(); orders.hasNext(); ) {
      Map.Entry<String, Instants> reading = orders.next();
      BigDecimal time =
          moment.date().isEmpty() ? null : moment.seconds(reading.getKey().equals("mdy"));
      if (time == null) {
        orders.remove();
      } else {
        reading.getValue().set(row, time);
      }
    }
    if (readings.isEmpty()) {
      throw table.cellError(row, column, "is no date in the order of the others");
    }
  }

  /** A clock time takes its date from a column of dates, if there is one. */
  private Optional<Moment> moment(int row, List<String> dates) {
    String cell = cells.get(row);
    if (isMissing(cell)) {
      return Optional.empty();
    }
    Moment moment =
        Moment.parse(cell)
            .orElseThrow(() -> table.cellError(row, column, "is not a date or a time"));
    return Optional.of(
        dates.isEmpty() || !moment.date().isEmpty()
            ? moment
            : Moment.parse(dates.get(row).replaceFirst("T00:00:00[.0]*$", "") + " " + cell)
                .orElse(moment));
  }

  /** A clock without a date starts again at midnight, and one of minutes and seconds each hour. */
  private double[] clocks(IntFunction<Optional<Moment>> moments) {
    double[] times = new double[cells.size()];
    double previous = Double.NaN;
    double turns = 0;
    for (int row = 0; row < times.length; row++) {
      Moment moment = moments.apply(row).orElse(null);
      times[row] = Double.NaN;
      if (moment != null) {
        double scale = moment.openUnit() ? leadingUnit(row) / 3600 : 1;
        double period = scale < 1 || cells.get(row).matches("\\d+:\\d\\d[.,]\\d+") ? 3600 : DAY;
        double time = moment.clock().doubleValue() * scale;
        turns +=
            Math.abs(time - previous) > 0.9 * period && Math.max(time, previous) < period
                ? Math.copySign(period, previous - time)
                : 0;
        previous = time;
        times[row] = time + turns;
      }
    }
    return times;
  }

  private double leadingUnit(int row) {
    String written = table.unit(column).toLowerCase(Locale.ROOT);
    String unit =
        hints.unit() != null
            ? hints.unit()
            : written.matches("h+:m+") ? "h" : written.matches("m+:s+") ? "min" : "";
    return TimeNames.seconds(unit)
        .filter(seconds -> seconds == 60 || seconds == 3600)
        .orElseThrow(
            () ->
                table.cellError(
                    row,
                    column,
                    "may be hours and minutes, or minutes and seconds; give --time-unit h or min"));
  }
}
