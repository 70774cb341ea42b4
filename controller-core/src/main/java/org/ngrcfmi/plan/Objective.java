package org.ngrcfmi.plan;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.measure.SpectralEntropy;

/**
 * What a transition should achieve: a measure that must not exceed a limit, and is better when
 * lower. The same objective judges the twin's candidates and the plant's trials.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Objective.FastestSettling.class, name = "fastest-settling"),
  @JsonSubTypes.Type(value = Objective.ShortestTransient.class, name = "shortest-transient"),
  @JsonSubTypes.Type(value = Objective.DimensionBelow.class, name = "dimension-below"),
  @JsonSubTypes.Type(value = Objective.WithinBounds.class, name = "within-bounds")
})
public sealed interface Objective {
  double measure(Transition transition);

  double limit();

  /** What {@link #measure} is, with its unit. */
  String quantity();

  /** How many samples the measure needs before the switch, and again after the transient. */
  default int margin() {
    return 0;
  }

  /** This objective with whatever it leaves open taken from the twin's own target. */
  default Objective forTarget(Target target) {
    return this;
  }

  default String describe() {
    return quantity() + " at most " + Numbers.rounded(limit(), 4);
  }

  /** The settling time, within {@code limit} seconds of the switch. */
  record FastestSettling(double limit) implements Objective {
    public FastestSettling {
      requireSeconds(limit);
    }

    @Override
    public double measure(Transition transition) {
      return transition.settling().seconds();
    }

    @Override
    public String quantity() {
      return "settling time (s)";
    }
  }

  /** The length of the transient in a signal's spectral entropy, within {@code limit} seconds. */
  record ShortestTransient(String signal, double limit, SpectralEntropy entropy)
      implements Objective {
    public ShortestTransient {
      requireSeconds(limit);
    }

    @Override
    public double measure(Transition transition) {
      return entropy.transientSeconds(transition.signal(signal, margin()), transition.step());
    }

    @Override
    public String quantity() {
      return "spectral-entropy transient of " + signal + " (s)";
    }

    @Override
    public int margin() {
      return entropy.window() * 5 / 4;
    }
  }

  /**
   * The peak of the running correlation dimension.
   *
   * @param threshold by default the peak on the target itself
   * @param window samples per window
   * @param radii by default scaled to the target
   * @param seconds how long after the switch to look; by default to the end
   */
  record DimensionBelow(
      @Nullable Double threshold,
      int window,
      @Nullable CorrelationDimension radii,
      @Nullable Double seconds)
      implements Objective {
    @Override
    public double measure(Transition transition) {
      Series states = transition.from(window);
      double span = seconds == null ? states.rows() : window + seconds / transition.step();
      return peak(requireNonNull(radii), states.slice(0, (int) Math.min(states.rows(), span)));
    }

    @Override
    public double limit() {
      return requireNonNull(threshold, "call forTarget first");
    }

    @Override
    public String quantity() {
      return "peak running correlation dimension";
    }

    @Override
    public int margin() {
      return window;
    }

    @Override
    public Objective forTarget(Target target) {
      CorrelationDimension used =
          radii != null ? radii : CorrelationDimension.scaledTo(target.runs().get(0));
      double limit =
          threshold != null
              ? threshold
              : target.runs().parallelStream().mapToDouble(r -> peak(used, r)).max().orElseThrow();
      return new DimensionBelow(limit, window, used, seconds);
    }

    private double peak(CorrelationDimension measure, Series states) {
      return Arrays.stream(measure.running(states, window)).max().orElseThrow();
    }
  }

  /** How far a signal goes past its bounds after the switch; below zero, its margin. */
  record WithinBounds(String signal, @Nullable Double min, @Nullable Double max)
      implements Objective {
    public WithinBounds {
      if ((min == null && max == null) || (min != null && max != null && !(min < max))) {
        throw new InvalidInputException(
            "bounds on '" + signal + "' need a min, a max, or a min below a max");
      }
    }

    @Override
    public double measure(Transition transition) {
      double low = min == null ? Double.NEGATIVE_INFINITY : min;
      double high = max == null ? Double.POSITIVE_INFINITY : max;
      return Arrays.stream(transition.signal(signal, 0))
          .map(value -> Math.max(low - value, value - high))
          .max()
          .orElseThrow();
    }

    @Override
    public double limit() {
      return 0;
    }

    @Override
    public String quantity() {
      return "excess of " + signal + " over its bounds";
    }
  }

  private static void requireSeconds(double limit) {
    if (!(limit >= 0) || Double.isInfinite(limit)) {
      throw new InvalidInputException("a time limit must be 0 s or more, not " + limit);
    }
  }
}
