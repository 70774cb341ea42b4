package org.ngrcfmi.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.regime.Window;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * The values of the parameter that a host may ask for while the controller runs, and which of them
 * are served. A request counts as the nearest value that was surveyed.
 *
 * @param step between the surveyed values
 * @param parts ascending, from one end of the range to the other
 * @param signals how each signal spreads over the regimes that are served
 */
public record RegimeRange(double step, List<Part> parts, List<Spread> signals) {
  /** The survey has at least this many intervals. */
  private static final int INTERVALS = 200;

  /**
   * Samples of the run that shows a regime's extent: to move the parameter, to settle, to watch.
   */
  private static final int STAGE = 1500;

  /**
   * A longer run has higher peaks, so a regime must clear a bound by this share of the signal's
   * range.
   */
  private static final double BOUND_MARGIN = 0.005;

  /** Whether requests are followed, or why not. */
  public enum Status {
    SERVED,
    UNTRUSTED,
    COLLAPSES,
    /** The regime itself breaks a bound of the goal. */
    OUT_OF_BOUNDS;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Neighbouring values that share their regime on the twin, and their status. */
  public record Part(Window window, Status status) {}

  private record Surveyed(Scan.Point point, Status status, Optional<Series> motion) {}

  public RegimeRange {
    parts = List.copyOf(parts);
    signals = List.copyOf(signals);
    if (parts.isEmpty() || !(step > 0)) {
      throw new InvalidInputException("a range of regimes needs parts and a positive step");
    }
  }

  /**
   * Scans the twin from {@code min} to {@code max}, and judges where it can be trusted.
   *
   * @param goal gives the observed signal, the further inputs and the bounds
   * @throws GoalNotMetException if no value can be served
   */
  public static RegimeRange survey(
      Twin twin,
      Goal goal,
      double min,
      double max,
      Continuation continuation,
      boolean allowUntrusted) {
    if (!(min < max)) {
      throw new InvalidInputException("a range of regimes needs a min below its max");
    }
    Grid grid = Grid.within(min, max, INTERVALS);
    var values = new TreeSet<>(List.of(min, max));
    grid.values().stream().filter(value -> value > min && value < max).forEach(values::add);
    Scan scan = continuation.scan(Dynamics.of(twin, goal.observe()), List.copyOf(values));
    List<Trust.Verdict> verdicts =
        allowUntrusted
            ? List.of()
            : Trust.of(twin, twin.signals().indexOf(goal.observe()), continuation).along(scan);
    List<Surveyed> surveyed = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      surveyed.add(
          judge(twin, goal, scan.points().get(i), allowUntrusted || verdicts.get(i).trusted()));
    }
    List<Series> served =
        surveyed.stream()
            .filter(one -> one.status == Status.SERVED)
            .flatMap(one -> one.motion.stream())
            .toList();
    if (served.isEmpty()) {
      throw noneServed(twin, surveyed, verdicts);
    }
    return new RegimeRange(grid.step(), joined(surveyed), Spread.ofColumns(served));
  }

  public double min() {
    return parts.get(0).window.from();
  }

  public double max() {
    return parts.get(parts.size() - 1).window.to();
  }

  /** The highest request that counts as one of a part: half way to the next. */
  public double end(int part) {
    double last = parts.get(part).window.to();
    return part + 1 == parts.size() ? last : (last + parts.get(part + 1).window.from()) / 2;
  }

  /** The part that a request counts as one of; empty outside the range. */
  public Optional<Part> at(double request) {
    for (int part = 0; request >= min() && part < parts.size(); part++) {
      if (request <= end(part)) {
        return Optional.of(parts.get(part));
      }
    }
    return Optional.empty();
  }

  /** The surveyed values that are served, ascending. */
  public List<Double> served() {
    return parts.stream()
        .filter(part -> part.status == Status.SERVED)
        .flatMap(part -> new Grid(part.window.from(), part.window.to(), step).values().stream())
        .toList();
  }

  private static Surveyed judge(Twin twin, Goal goal, Scan.Point point, boolean trusted) {
    if (point.behaviour().regime() == Regime.DIVERGED) {
      return new Surveyed(point, Status.COLLAPSES, Optional.empty());
    }
    if (!trusted) {
      return new Surveyed(point, Status.UNTRUSTED, Optional.empty());
    }
    Coverage.Anchor start = twin.coverage().anchorsNear(point.parameter()).get(0);
    Schedule way = Schedule.ramp(start.parameter(), point.parameter(), STAGE * twin.step());
    // The last stage only shows that the one before it was not the start of a divergence.
    Optional<Series> motion =
        new FreeRuns(twin, goal)
            .extend(start.history(), way, 4 * STAGE)
            .map(run -> run.tail(2 * STAGE).slice(0, STAGE));
    boolean breaks = motion.filter(run -> breaksBounds(twin, goal, run)).isPresent();
    return new Surveyed(point, breaks ? Status.OUT_OF_BOUNDS : Status.SERVED, motion);
  }

  private static boolean breaksBounds(Twin twin, Goal goal, Series run) {
    var hold = new Transition(twin.signals(), twin.step(), run, 0, new Settling(0, true, 0));
    return goal.objectives().stream()
        .anyMatch(
            o ->
                o instanceof Objective.WithinBounds bounds
                    && o.measure(hold)
                        > -BOUND_MARGIN
                            * twin.coverage()
                                .signals()
                                .get(twin.signals().indexOf(bounds.signal()))
                                .width());
  }

  private static List<Part> joined(List<Surveyed> surveyed) {
    List<Part> parts = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= surveyed.size(); end++) {
      Status status = surveyed.get(first).status;
      if (end == surveyed.size() || surveyed.get(end).status != status) {
        new Scan(surveyed.subList(first, end).stream().map(Surveyed::point).toList())
            .windows()
            .forEach(window -> parts.add(new Part(window, status)));
        first = end;
      }
    }
    return parts;
  }

  private static GoalNotMetException noneServed(
      Twin twin, List<Surveyed> surveyed, List<Trust.Verdict> verdicts) {
    int middle = surveyed.size() / 2;
    String why =
        switch (surveyed.get(middle).status) {
          case UNTRUSTED -> "the twin is not trusted: " + verdicts.get(middle).reason();
          case OUT_OF_BOUNDS -> "the regime breaks the goal's bounds";
          case COLLAPSES, SERVED -> "the twin diverges";
        };
    return new GoalNotMetException(
        ("no regime of the range can be served. At %s = %s, %s. Add training values within the"
                + " range, or choose another range.")
            .formatted(
                twin.parameter(), Numbers.plain(surveyed.get(middle).point.parameter()), why));
  }
}
