package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Decides which columns can be signals: those that vary, in every file, in a way of their own. */
final class SignalChoice {
  private final List<RawRecording> files;
  private final Consumer<String> notices;
  private final Map<String, double[]> accepted = new LinkedHashMap<>();

  SignalChoice(List<RawRecording> files, List<String> inputs, Consumer<String> notices) {
    this.files = files;
    this.notices = notices;
    for (int i = 0; i < inputs.size(); i++) {
      int input = i;
      accepted.put(inputs.get(i), joined(files.stream().map(f -> f.inputs.get(input)).toList()));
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
    if (chosen.isEmpty()) {
      reasons.add(0, "no column can serve as a signal");
      throw new InvalidInputException(String.join("; ", reasons));
    }
    reasons.forEach(reason -> notices.accept("column " + reason + " and is left out"));
    return chosen;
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
      double[] part = file.signal(name);
      if (part == null || Arrays.stream(part).noneMatch(Double::isFinite)) {
        return Optional.of("has no numbers in " + file.file);
      }
      parts.add(part);
    }
    double[] values = joined(parts);
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    if (range.getMin() == range.getMax() && range.getCount() >= Timeline.MIN_SAMPLES) {
      return Optional.of("is constant at " + Numbers.plain(range.getMin()));
    }
    for (Map.Entry<String, double[]> other : accepted.entrySet()) {
      if (isCopy(values, other.getValue())) {
        return Optional.of("duplicates '" + other.getKey() + "'");
      }
    }
    if (automatic && name.startsWith("der(")) {
      return Optional.of("is a derivative");
    }
    if (automatic && parts.stream().allMatch(SignalChoice::risesEvenly)) {
      return Optional.of("only counts rows or time");
    }
    accepted.put(name, values);
    return Optional.empty();
  }

  /** Equal, or opposite as the aliases of Modelica tools are, wherever both have a value. */
  private static boolean isCopy(double[] a, double[] b) {
    boolean same = true;
    boolean opposite = true;
    for (int i = 0; i < a.length && (same || opposite); i++) {
      if (Double.isFinite(a[i]) && Double.isFinite(b[i])) {
        same &= a[i] == b[i];
        opposite &= a[i] == -b[i];
      }
    }
    return same || opposite;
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
