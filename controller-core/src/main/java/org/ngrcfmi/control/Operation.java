package org.ngrcfmi.control;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;

/**
 * How a plant is run, beyond constant set points. Start from {@link #STEADY}.
 *
 * @param duty null if there is none. A controller does not depend on it, so it is not sent along
 *     with one.
 * @param moving the edges and prices that the host gives while it runs
 * @param minimise signals or actuators whose integral, times its price, is to be least
 * @param preview seconds for which the host can tell the future
 * @param weather those measured disturbances that are the plant's own variables, and no inputs
 */
public record Operation(
    @JsonIgnore @Nullable Duty duty,
    List<Moving> moving,
    List<String> minimise,
    double preview,
    List<Levels> levels,
    List<String> weather) {
  public static final Operation STEADY =
      new Operation(null, List.of(), List.of(), 0, List.of(), List.of());

  /** The most future values that the controller takes of each input. */
  public static final int MAX_AHEAD = 100;

  /** What a controller is told over time, besides set points and measurements. */
  public enum Kind {
    MIN,
    MAX,
    PRICE;

    /** Such as {@code min_T}, which names both the duty's column and the controller's input. */
    public String of(String variable) {
      return name().toLowerCase(Locale.ROOT) + "_" + variable;
    }
  }

  /** An edge of a signal's band, or a price, with where it lies in the duty. */
  public record Moving(Kind kind, String variable, Spread spread) {
    public String input() {
      return kind.of(variable);
    }

    /** Its value where the host gives none: the widest band, or the mean price. */
    public double usual() {
      return kind == Kind.MIN ? spread.min() : kind == Kind.MAX ? spread.max() : spread.mean();
    }
  }

  public Operation {
    moving = List.copyOf(moving);
    minimise = List.copyOf(minimise);
    levels = List.copyOf(levels);
    weather = List.copyOf(weather);
    if (!(preview >= 0 && Double.isFinite(preview))) {
      throw new InvalidInputException("the preview must be 0 or more");
    }
    if (duty != null && duty.seconds() <= preview) {
      throw new InvalidInputException(
          "the duty lasts %s s, and must be longer than the preview of %s s"
              .formatted(Numbers.plain(duty.seconds()), Numbers.plain(preview)));
    }
  }

  /** With a duty, whose columns of edges and prices become inputs of the controller. */
  public Operation withDuty(Duty other) {
    List<Moving> found = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      other.columns().stream()
          .filter(column -> column.startsWith(kind.of("")))
          .forEach(
              column ->
                  found.add(
                      new Moving(
                          kind,
                          column.substring(kind.of("").length()),
                          other.spread(column).orElseThrow())));
    }
    return new Operation(other, found, minimise, preview, levels, weather);
  }

  public Operation minimising(List<String> variables) {
    return new Operation(duty, moving, variables, preview, levels, weather);
  }

  public Operation withPreview(double seconds) {
    return new Operation(duty, moving, minimise, seconds, levels, weather);
  }

  public Operation withLevels(List<Levels> staged) {
    return new Operation(duty, moving, minimise, preview, staged, weather);
  }

  public Operation withWeather(List<String> own) {
    return new Operation(duty, moving, minimise, preview, levels, own);
  }

  public Optional<Moving> moving(Kind kind, String variable) {
    return moving.stream()
        .filter(one -> one.kind == kind && one.variable.equals(variable))
        .findAny();
  }

  public Optional<Levels> levelsOf(String actuator) {
    return levels.stream().filter(one -> one.actuator().equals(actuator)).findAny();
  }

  /** Samples between the future values of an input. */
  public int stride(double step) {
    return (int) Math.max(1, Math.min(1e6, Math.ceil(preview / step / MAX_AHEAD - 1e-6)));
  }

  /** How many future values each input has. A preview that is shorter than a step gives none. */
  public int ahead(double step) {
    return (int) Math.min(MAX_AHEAD, preview / step / stride(step) + 1e-6);
  }
}
