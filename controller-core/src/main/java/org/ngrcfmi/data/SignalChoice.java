package org.ngrcfmi.data;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Decides which columns can be signals: those that vary, in every file, in a way of their own. */
final class SignalChoice {
  /** Fewer different values may lie on a line by chance. */
  private static final int LEAST_VALUES = 10;

  /** A signal with fewer entries than the fullest by this factor would set too slow a pace. */
  private static final int SLOWEST = 10;

  private final List<RawRecording> files;
  private final Consumer<String> notices;
  private final Map<String, double[]> accepted = new LinkedHashMap<>();
  private final Map<RawRecording, Long> mostEntries = new HashMap<>();
  private final List<String> rescaled = new ArrayList<>();

  SignalChoice(List<RawRecording> files, List<String> inputs, Consumer<String> notices) {
    this.files = files;
    this.notices = notices;
    for (int i = 0; i < inputs.size(); i++) {
      int input = i;
      accepted.put(
          inputs.get(i), joined(files.stream().map(f -> f.inputs.get(input).values).toList()));
    }
  }

  /** Checks the {@code requested} signals or, if there are none, picks among all columns. */
  List<String> choose(List<String> requested) {
    List<String> chosen = new ArrayList<>();
    List<String> reasons = new ArrayList<>();
    for (String name : requested.isEmpty() ? candidates() : requested) {
      Optional<String> objection = objection(name, requested.isEmpty());
      if (objection.isEmpty()) {
        chosen.add(name);
      } else if (requested.isEmpty()) {
        reasons.add("'" + name + "' " + objection.get());
      } else {
        throw new InvalidInputException(
            "column '" + name + "' " + objection.get() + "; leave it out of the signals");
      }
    }
    if (chosen.isEmpty() && !rescaled.isEmpty()) {
      // A proportional controller makes its input such a copy of the signal.
      String name = rescaled.get(0);
      chosen.add(name);
      reasons.removeIf(reason -> reason.startsWith("'" + name + "' "));
    }
    if (chosen.isEmpty()) {
      reasons.add(0, "no column can serve as a signal");
      throw new InvalidInputException(String.join("; ", reasons));
    }
    reasons.forEach(reason -> notices.accept("column " + reason + " and is left out"));
    return chosen;
  }

  private static long mostEntries(RawRecording file) {
    return file.signals().stream().mapToLong(Readings::entries).max().orElse(0);
  }

  private List<String> candidates() {
    List<String> names = new ArrayList<>(files.get(0).signalNames());
    for (RawRecording file : files) {
      for (String name : file.signalNames()) {
        if (names.stream().noneMatch(name::equalsIgnoreCase)) {
          names.add(name);
        }
      }
    }
    return names;
  }

  private Optional<String> objection(String name, boolean automatic) {
    List<double[]> parts = new ArrayList<>();
    for (RawRecording file : files) {
      Readings part = file.signal(name);
      if (part == null || Arrays.stream(part.values).noneMatch(Double::isFinite)) {
        return Optional.of("has no numbers in " + file.file);
      }
      if (automatic
          && part.entries() * SLOWEST
              < mostEntries.computeIfAbsent(file, SignalChoice::mostEntries)) {
        return Optional.of("is logged too seldom in " + file.file);
      }
      parts.add(part.values);
    }
    double[] values = joined(parts);
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    if (range.getMin() == range.getMax() && values.length >= Timeline.MIN_SAMPLES) {
      return Optional.of("is constant at " + Numbers.plain(range.getMin()));
    }
    for (Map.Entry<String, double[]> other : accepted.entrySet()) {
      if (isCopy(values, other.getValue())) {
        return Optional.of("duplicates '" + other.getKey() + "'");
      }
    }
    for (Map.Entry<String, double[]> other : accepted.entrySet()) {
      if (automatic && isRescaled(values, other.getValue())) {
        rescaled.add(name);
        return Optional.of("is '" + other.getKey() + "' in another unit");
      }
    }
    if (automatic && name.startsWith("der(")) {
      return Optional.of("is a derivative");
    }
    if (automatic && parts.stream().allMatch(SignalChoice::risesEvenly)) {
      return Optional.of("only counts rows or time");
    }
    if (automatic && parts.stream().allMatch(SignalChoice::counts)) {
      return Optional.of("is a counter");
    }
    accepted.put(name, values);
    return Optional.empty();
  }

  /**
   * Whole numbers that never fall, except to start again. A coarse sensor that only rises is told
   * apart in that it starts anywhere, and rises ever faster or slower.
   */
  private static boolean counts(double[] column) {
    double[] values = Arrays.stream(column).filter(Double::isFinite).toArray();
    double top = Arrays.stream(values).max().orElse(0);
    List<Integer> rises = new ArrayList<>();
    boolean byOne = true;
    for (int i = 1; i < values.length; i++) {
      double rise = values[i] - values[i - 1];
      boolean wraps = values[i - 1] == top && top > 2 && (values[i] == 0 || values[i] == 1);
      if (values[i] != Math.rint(values[i]) || (rise < 0 && !wraps)) {
        return false;
      }
      byOne &= rise <= 1;
      if (rise != 0) {
        rises.add(i);
      }
    }
    var gaps =
        IntStream.range(1, rises.size())
            .map(i -> rises.get(i) - rises.get(i - 1))
            .summaryStatistics();
    boolean steady = gaps.getCount() > 1 && gaps.getMax() <= 1.5 * gaps.getMin() + 1;
    return byOne && (steady || values[0] == 0 || values[0] == 1);
  }

  /** Equal, or opposite as the aliases of Modelica tools are, in most rows that a has. */
  private static boolean isCopy(double[] a, double[] b) {
    boolean same = true;
    boolean opposite = true;
    int shared = 0;
    for (int i = 0; i < a.length && (same || opposite); i++) {
      if (Double.isFinite(a[i]) && Double.isFinite(b[i])) {
        shared++;
        same &= a[i] == b[i];
        opposite &= a[i] == -b[i];
      }
    }
    return (same || opposite) && 2L * shared > Arrays.stream(a).filter(Double::isFinite).count();
  }

  /** Whether a lies on a straight line over b, but for the rounding of their digits. */
  private static boolean isRescaled(double[] a, double[] b) {
    int[] rows =
        IntStream.range(0, a.length)
            .filter(i -> Double.isFinite(a[i]) && Double.isFinite(b[i]))
            .toArray();
    double meanA = Arrays.stream(rows).mapToDouble(i -> a[i]).average().orElse(0);
    double meanB = Arrays.stream(rows).mapToDouble(i -> b[i]).average().orElse(0);
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (int i : rows) {
      aa += (a[i] - meanA) * (a[i] - meanA);
      ab += (a[i] - meanA) * (b[i] - meanB);
      bb += (b[i] - meanB) * (b[i] - meanB);
    }
    double slope = ab / bb;
    double deviation = Math.sqrt(aa / rows.length);
    double worst =
        Arrays.stream(rows)
            .mapToDouble(i -> Math.abs(a[i] - meanA - slope * (b[i] - meanB)))
            .max()
            .orElse(0);
    boolean varied =
        Arrays.stream(rows).mapToDouble(i -> b[i]).distinct().limit(LEAST_VALUES).count()
            == LEAST_VALUES;
    return varied
        && worst < 0.02 * deviation
        && worst <= 0.6 * (lastDigit(a) + Math.abs(slope) * lastDigit(b)) + 1e-7 * deviation;
  }

  /** The value of the last digit that a column's largest numbers were written with. */
  private static double lastDigit(double[] values) {
    return Arrays.stream(values)
        .filter(Double::isFinite)
        .boxed()
        .sorted(Comparator.comparingDouble(value -> -Math.abs(value)))
        .distinct()
        .limit(20)
        .mapToDouble(value -> BigDecimal.valueOf(value).stripTrailingZeros().ulp().doubleValue())
        .min()
        .orElse(0);
  }

  private static boolean risesEvenly(double[] values) {
    if (values.length < Timeline.MIN_SAMPLES) {
      return false;
    }
    double rise = values[1] - values[0];
    for (int i = 2; i < values.length; i++) {
      if (!(Math.abs(values[i] - values[i - 1] - rise) < 1e-9 * rise)) {
        return false;
      }
    }
    return true;
  }

  private static double[] joined(List<double[]> parts) {
    return parts.stream().flatMapToDouble(Arrays::stream).toArray();
  }
}
