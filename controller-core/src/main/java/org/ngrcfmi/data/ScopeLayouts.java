package org.ngrcfmi.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.CsvLines.Line;

/** The tables of oscilloscopes and recorders whose time is no named column. */
final class ScopeLayouts {
  /** A number, of no more digits than an instrument writes. */
  private static final String NUMBER = "([-+]?\\d{1,20}(?:[.,]\\d{0,20})?(?:e[-+]?\\d{1,3})?)";

  private static final Pattern INLINE = Pattern.compile("(?i)(?:t0|tinc) ?= ?" + NUMBER + " ?s?");
  private static final Pattern INTERVAL =
      Pattern.compile(
          "(?i)[#% ]*(?:sampl(?:e|ing)[ _]?(?:interval|period|time)|x ?inc(?:rement)?|delta[ _]?[tx]|dt|hresolution)"
              + "(?: ?[\\[(](\\p{L}+)[\\])])?[:= ]+"
              + NUMBER
              + " ?(\\p{L}*)(?: .*)?");
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)[#% ]*sampl(?:e|ing)[ _]?(?:rate|frequency)(?: ?[\\[(]([kmg]?)(?:hz|sa?/s)[\\])])?[:= ]+"
              + NUMBER
              + "(?: ?([kmg]?)(?:hz|sa?/s))?(?: [-+\\d].*)?");

  /** Tektronix gives each channel a setting's name, value and unit, a time, a value and a gap. */
  private static final int BLOCK = 6;

  private static final int TIME_IN_BLOCK = 3;

  private ScopeLayouts() {}

  static Optional<Layout> find(List<Line> sample) {
    return sample.size() < 2
        ? Optional.empty()
        : settingsBesideRows(sample)
            .or(() -> incrementBelowNames(sample))
            .or(() -> incrementAmongNames(sample.get(0)))
            .or(() -> stepAboveNames(sample));
  }

  /** Tektronix: "Record Length,2500,,-0.001,0.08", with the settings in the first rows. */
  private static Optional<Layout> settingsBesideRows(List<Line> sample) {
    List<String> first = sample.get(0).cells();
    if (!first.get(0).equals("Record Length")
        || !NumberStyle.isNumber(sample.get(0).cell(TIME_IN_BLOCK))
        || !NumberStyle.isNumber(sample.get(0).cell(TIME_IN_BLOCK + 1))) {
      return Optional.empty();
    }
    int channels = (first.size() + 1) / BLOCK;
    List<String> names = new ArrayList<>(List.of("time"));
    for (int channel = 0; channel < channels; channel++) {
      int start = channel * BLOCK;
      names.add(
          sample.stream()
              .filter(line -> line.cell(start).equals("Source"))
              .map(line -> line.cell(start + 1))
              .findFirst()
              .orElse("CH" + (channel + 1)));
    }
    return Optional.of(
        new Layout(
            CsvHeader.withoutUnits(names, 0),
            (row, line) ->
                IntStream.rangeClosed(0, channels)
                    .map(column -> TIME_IN_BLOCK + (column == 0 ? 0 : (column - 1) * BLOCK + 1))
                    .mapToObj(cell -> cell < line.size() ? line.get(cell) : "")
                    .toList()));
  }

  /** Rigol: "X,CH1,Start,Increment" over "Sequence,Volt,-1e-3,2e-6", and rows that are counted. */
  private static Optional<Layout> incrementBelowNames(List<Line> sample) {
    List<String> labels = sample.get(0).cells();
    int start = labels.indexOf("Start");
    Line below = sample.get(1);
    if (start < 2
        || labels.indexOf("Increment") != start + 1
        || !below.cell(0).equals("Sequence")
        || !(below.cell(start) + " " + below.cell(start + 1))
            .matches("(?i)" + NUMBER + " " + NUMBER)) {
      return Optional.empty();
    }
    return Optional.of(
        clocked(
            CsvHeader.withoutUnits(labels.subList(1, start), below.number()),
            1,
            decimal(below.cell(start)),
            decimal(below.cell(start + 1))));
  }

  /** Later models of Rigol: "CH1V,CH2V,t0 = -1e-3,tInc = 2e-6". */
  private static Optional<Layout> incrementAmongNames(Line header) {
    int names = header.cells().size() - 2;
    if (names < 1) {
      return Optional.empty();
    }
    Matcher start = INLINE.matcher(header.cell(names));
    Matcher step = INLINE.matcher(header.cell(names + 1));
    var channels = CsvHeader.withoutUnits(header.cells().subList(0, names), header.number());
    if (!start.matches() || !step.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        channels.hasTime()
            ? new Layout(channels, (row, line) -> line)
            : clocked(channels, 0, decimal(start.group(1)), decimal(step.group(1))));
  }

  /**
   * A setting such as "Sample Interval,2e-6" or "Sample rate: 5 kHz" above a table with no time.
   */
  private static Optional<Layout> stepAboveNames(List<Line> sample) {
    boolean stamped = sample.get(sample.size() - 1).cells().stream().anyMatch(TimeColumn::isTime);
    return CsvHeader.find(sample)
        .filter(header -> !header.hasTime() && !stamped)
        .flatMap(
            header ->
                sample.stream()
                    .filter(line -> line.number() <= header.lastLine())
                    .flatMap(line -> statedStep(String.join(" ", line.cells())).stream())
                    .findFirst()
                    .map(step -> clocked(header, 0, BigDecimal.ZERO, step)));
  }

  private static Optional<BigDecimal> statedStep(String setting) {
    Matcher interval = INTERVAL.matcher(setting);
    if (interval.matches()) {
      String unit = interval.group(1) != null ? interval.group(1) : interval.group(3);
      return TimeNames.seconds(unit.isEmpty() ? "s" : unit)
          .map(seconds -> decimal(interval.group(2)).multiply(BigDecimal.valueOf(seconds)))
          .filter(step -> step.signum() > 0);
    }
    Matcher rate = RATE.matcher(setting);
    if (!rate.matches() || decimal(rate.group(2)).signum() <= 0) {
      return Optional.empty();
    }
    String prefix = rate.group(1) != null ? rate.group(1) : rate.group(3);
    int exponent =
        switch (prefix == null ? "" : prefix) {
          case "m" -> -3;
          case "k", "K" -> 3;
          case "M" -> 6;
          case "G", "g" -> 9;
          default -> 0;
        };
    return Optional.of(
        BigDecimal.ONE.divide(
            decimal(rate.group(2)).scaleByPowerOfTen(exponent), MathContext.DECIMAL64));
  }

  /** Puts a time before the cells of each row, in place of the first {@code skipped}. */
  private static Layout clocked(
      CsvHeader channels, int skipped, BigDecimal start, BigDecimal step) {
    return new Layout(
        CsvHeader.withoutUnits(joined("time", channels.names()), channels.lastLine()),
        (row, line) ->
            joined(
                withoutMark(start.add(step.multiply(BigDecimal.valueOf(row)))),
                line.subList(skipped, line.size())));
  }

  private static List<String> joined(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  /** As 25e-4, which reads the same whether the file has decimal points or commas. */
  private static String withoutMark(BigDecimal number) {
    return number.unscaledValue() + "e" + -number.scale();
  }

  private static BigDecimal decimal(String number) {
    return new BigDecimal(number.replace(',', '.'));
  }
}
