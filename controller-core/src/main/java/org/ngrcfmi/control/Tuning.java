package org.ngrcfmi.control;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/** Values of the set-point controller's settings. One that is left out has its usual value. */
public record Tuning(Map<Setting, Double> values) {
  public static final Tuning USUAL = new Tuning(Map.of());

  /** A setting of the controller. Errors, moves and changes count as shares of their ranges. */
  public enum Setting {
    /** Samples that the law looks ahead. */
    HORIZON(30, 2, 400, 2, 15, 120),
    /** What a command's move costs, beside a set-point error of the same size. */
    MOVE_WEIGHT(0.3, 1e-4, 1e4, 2.5, 0.015, 100),
    /** The same for a tracked signal's change in one sample. */
    DAMPING(1, 0, 1e4, 2, 0.2, 40),
    /** The same for the other signals' changes. */
    STATE_DAMPING(1, 0, 1e4, 3, 0.03, 100),
    /** The share of each end of a command's range that the plan leaves unused. */
    RESERVE(0.05, 0, 0.45, 2.5, 0.015, 0.35),
    /** The largest set-point error that the law is shown. */
    REACH(1, 0.01, 100, 2.5, 0.04, 3),
    /** The filter's distrust of the twin, as a share of each signal's usual change in a sample. */
    PROCESS_NOISE(0.03, 1e-6, 100, 3, 1e-4, 10),
    /** The drift of the disturbances in a sample, as a share of the process noise. */
    DISTURBANCE_DRIFT(0.3, 1e-4, 100, 3, 0.003, 10),
    /** How far inside a soft bound the law stays, as a share of the signal's scale. */
    BACK_OFF(0.02, 0, 0.45, 2, 0.005, 0.2),
    /**
     * With bands alone, what is stored at the end of the horizon counts for this share of its value
     * at the mean prices. It is below 1, since the law buys when they are low.
     */
    STORAGE_VALUE(0.6, 0, 2, 2.5, 0.09, 1);

    private final double usual;
    private final double min;
    private final double max;

    private final double factor;
    private final double lowestSearched;
    private final double highestSearched;

    Setting(
        double usual,
        double min,
        double max,
        double factor,
        double lowestSearched,
        double highestSearched) {
      this.factor = factor;
      this.lowestSearched = lowestSearched;
      this.highestSearched = highestSearched;
      this.usual = usual;
      this.min = min;
      this.max = max;
    }

    /** The next value that the search tries, or {@code value} at the end of its range. */
    public double neighbour(double value, boolean up) {
      double raised = value == 0 ? lowestSearched : value * factor;
      double next = Double.parseDouble(Numbers.rounded(up ? raised : value / factor, 3));
      return next < lowestSearched || next > highestSearched ? value : next;
    }

    /** The value nearest to {@code value} that the search may take. */
    public double searched(double value) {
      return Double.parseDouble(
          Numbers.rounded(Math.max(lowestSearched, Math.min(highestSearched, value)), 3));
    }

    /** The name in scenario files and reports. */
    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Tuning {
    Map<Setting, Double> ordered = new EnumMap<>(Setting.class);
    ordered.putAll(values);
    ordered.forEach(
        (setting, value) -> {
          boolean whole = setting == Setting.HORIZON;
          if (!(value >= setting.min && value <= setting.max) || (whole && value % 1 != 0)) {
            throw new InvalidInputException(
                "the %s must be %sfrom %s to %s, not %s"
                    .formatted(
                        setting.label(),
                        whole ? "a whole number " : "",
                        Numbers.plain(setting.min),
                        Numbers.plain(setting.max),
                        Numbers.plain(value)));
          }
        });
    values = Collections.unmodifiableMap(ordered);
  }

  public double get(Setting setting) {
    return values.getOrDefault(setting, setting.usual);
  }

  public Tuning with(Setting setting, double value) {
    return with(new Tuning(Map.of(setting, value)));
  }

  /** These values, except where {@code others} has its own. */
  public Tuning with(Tuning others) {
    Map<Setting, Double> merged = new EnumMap<>(Setting.class);
    merged.putAll(values);
    merged.putAll(others.values);
    return new Tuning(merged);
  }
}
