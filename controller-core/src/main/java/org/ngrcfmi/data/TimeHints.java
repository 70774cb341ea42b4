package org.ngrcfmi.data;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file's times, where the file does not. Each may be null.
 *
 * @param column the time column's name
 * @param unit that of its numbers: ns, us, ms, s, min, h or d
 * @param dateOrder dmy or mdy, for dates such as 01/02/2026
 * @param step seconds between rows, if there is no time column
 * @param sheet Internal: the sheet of a workbook, by its name or its number from 1
 */
public record TimeHints(
    @Nullable String column,
    @Nullable String unit,
    @Nullable String dateOrder,
    @Nullable Double step,
    @Nullable String sheet)
    implements Serializable {
  public static final TimeHints NONE = new TimeHints(null, null, null, null);

  /** That of the form without a sheet, which still reads. */
  private static final long serialVersionUID = 6027152672438801848L;

  public TimeHints {
    if (unit != null && TimeNames.seconds(unit).isEmpty()) {
      throw new InvalidInputException(
          "unknown time unit '" + unit + "'; choose ns, us, ms, s, min, h or d");
    }
    if (dateOrder != null && !dateOrder.matches("dmy|mdy")) {
      throw new InvalidInputException("unknown date order '" + dateOrder + "'; choose dmy or mdy");
    }
    if (step != null && !(step > 0 && Double.isFinite(step))) {
      throw new InvalidInputException("the step must be positive, not " + step);
    }
  }

  public TimeHints(
      @Nullable String column,
      @Nullable String unit,
      @Nullable String dateOrder,
      @Nullable Double step) {
    this(column, unit, dateOrder, step, null);
  }
}
