package org.ngrcfmi.app.cli;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.TimeHints;
import picocli.CommandLine.Option;

/** What settles the sheet and the times of a table, where its file does not. */
final class TimeOptions {
  @Option(
      names = "--time",
      paramLabel = "NAME",
      description = "The time column. Default: the one named time, t or the like.")
  @Nullable String column;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "That of its numbers: ns, us, ms, s, min, h or d. Default: the header's, or s.")
  @Nullable String unit;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 01/02/2026.")
  @Nullable String dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, or its number. Default: the first with times.")
  @Nullable String sheet;

  /** {@code step} serves if there is no time column. */
  TimeHints hints(@Nullable Double step) {
    return new TimeHints(column, unit, dateOrder, step, sheet);
  }
}
