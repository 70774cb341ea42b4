package org.ngrcfmi.plan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Twin;

/**
 * A library of accepted transitions, one for each initial orbit that has one. For a goal with a
 * range, the controller chooses its own, and the routes hold only the initial orbits.
 *
 * @param twin a fingerprint of the twin that made it
 * @param regime what the twin does at the target
 * @param period maxima per cycle there, or 0
 * @param scale each signal's unit of distance from the target
 * @param candidates all that were tried
 */
public record Plan(
    List<String> signals,
    String parameter,
    double step,
    String twin,
    Goal goal,
    Regime regime,
    int period,
    List<Double> scale,
    List<Candidate> candidates,
    List<Route> routes) {
  private static final VersionedJson<Plan> FORMAT = new VersionedJson<>("ngrc-plan", 1, Plan.class);

  public Plan {
    signals = List.copyOf(signals);
    scale = List.copyOf(scale);
    candidates = List.copyOf(candidates);
    routes = List.copyOf(routes);
    Objects.requireNonNull(goal);
    Objects.requireNonNull(twin);
    int count = signals.size();
    if (routes.isEmpty()
        || scale.size() != count
        || routes.stream().anyMatch(route -> route.states().columns() != count)) {
      throw new InvalidInputException("a plan needs a scale and a route for all its signals");
    }
  }

  /**
   * Tries candidates on the twin and keeps the best of each initial orbit.
   *
   * @throws GoalNotMetException if the twin diverges or no candidate meets the objectives
   */
  public static Plan search(Twin twin, Goal goal) {
    return search(twin, goal, route -> true);
  }

  /** Like {@link #search(Twin, Goal)}, among the routes that the actuators can follow. */
  public static Plan search(Twin twin, Goal goal, Predicate<Route> feasible) {
    return Planner.plan(twin, goal, feasible);
  }

  public static Plan read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  public void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }

  /** How each signal spreads over the routes, and over the regimes of the goal's range. */
  public List<Spread> extent() {
    List<Series> parts = new ArrayList<>(routes.stream().map(Route::states).toList());
    RegimeRange range = goal.range();
    if (range != null) {
      parts.add(
          Series.of(
              range.signals().stream().mapToDouble(Spread::min).toArray(),
              range.signals().stream().mapToDouble(Spread::max).toArray()));
    }
    return Spread.ofColumns(parts);
  }

  public boolean wasMadeBy(Twin other) {
    return twin.equals(fingerprint(other));
  }

  static String fingerprint(Twin twin) {
    return "%08x".formatted(twin.stepMap().weights().hashCode());
  }
}
