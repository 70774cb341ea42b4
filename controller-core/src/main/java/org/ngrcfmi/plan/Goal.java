package org.ngrcfmi.plan;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * What to plan for. Make one with a {@link #builder}, which a further field of a later release does
 * not break.
 *
 * @param schedule the parameter from its initial value to its target; time 0 is the switch
 * @param objectives all must be met; the first ranks the candidates that meet them
 * @param observe the signal whose maxima name the regime
 * @param inputs values of the twin's further inputs; the others rest where the twin holds them
 * @param setPoint the state to hold at the target, or null for the twin's own motion there
 * @param held the signal whose value the set point is for, or null. On a plant that differs from
 *     the twin the others come to rest elsewhere, so only this one is held without offset and
 *     judged.
 * @param range the regimes that the host may ask for while the controller runs, or null for one
 *     planned transition. The schedule then gives the plant's own value, and how long a move takes.
 */
public record Goal(
    Schedule schedule,
    List<Objective> objectives,
    String observe,
    Map<String, Double> inputs,
    @Nullable List<Double> setPoint,
    Search search,
    @Nullable String held,
    @Nullable RegimeRange range) {
  /**
   * How thoroughly to look.
   *
   * @param candidates moments of switching tried on each initial orbit
   * @param synchronise samples for which the plant is followed before the switch, at least
   * @param horizon samples planned after the schedule has ended; the hold then repeats
   * @param tolerance how near the target counts as on it, in deviations of each signal
   */
  public record Search(int candidates, int synchronise, int horizon, double tolerance) {
    public static final Search DEFAULT = new Search(120, 60, 2000, 0.05);

    public Search {
      require(candidates >= 1 && candidates <= 2000, "candidates must be from 1 to 2,000");
      require(synchronise >= 2 && synchronise <= 100_000, "synchronising takes 2 to 100,000 steps");
      require(horizon >= 500 && horizon <= 200_000, "the horizon must be 500 to 200,000 steps");
      require(tolerance > 0 && Double.isFinite(tolerance), "the tolerance must be positive");
    }
  }

  /** Collects a goal. It needs an objective. */
  public static final class Builder {
    private final Schedule schedule;
    private final String observe;
    private List<Objective> objectives = List.of();
    private Map<String, Double> inputs = Map.of();
    private @Nullable List<Double> setPoint;
    private Search search = Search.DEFAULT;
    private @Nullable String held;
    private @Nullable RegimeRange range;

    private Builder(Schedule schedule, String observe) {
      this.schedule = schedule;
      this.observe = observe;
    }

    public Builder objectives(List<Objective> values) {
      objectives = values;
      return this;
    }

    public Builder inputs(Map<String, Double> values) {
      inputs = values;
      return this;
    }

    /** The state to hold, and the signal that it is for if there is one. */
    public Builder setPoint(List<Double> state, @Nullable String signal) {
      setPoint = state;
      held = signal;
      return this;
    }

    public Builder search(Search value) {
      search = value;
      return this;
    }

    public Builder range(RegimeRange value) {
      range = value;
      return this;
    }

    public Goal build() {
      return new Goal(schedule, objectives, observe, inputs, setPoint, search, held, range);
    }
  }

  public static Builder builder(Schedule schedule, String observe) {
    return new Builder(schedule, observe);
  }

  public Goal {
    objectives = List.copyOf(objectives);
    inputs = Collections.unmodifiableMap(new TreeMap<>(inputs));
    require(!objectives.isEmpty(), "a goal needs an objective");
    require(schedule.points().get(0).time() >= 0, "a goal's schedule cannot start before time 0");
    require(range == null || setPoint == null, "a goal with a range cannot have a set point");
  }

  /** A goal without a range. */
  public Goal(
      Schedule schedule,
      List<Objective> objectives,
      String observe,
      Map<String, Double> inputs,
      @Nullable List<Double> setPoint,
      Search search,
      @Nullable String held) {
    this(schedule, objectives, observe, inputs, setPoint, search, held, null);
  }

  /** A goal that holds no signal above the others. */
  public Goal(
      Schedule schedule,
      List<Objective> objectives,
      String observe,
      Map<String, Double> inputs,
      @Nullable List<Double> setPoint,
      Search search) {
    this(schedule, objectives, observe, inputs, setPoint, search, null);
  }

  /** A jump of the parameter, settled within {@code seconds}. */
  public static Goal fastest(Twin twin, double from, double to, double seconds) {
    return builder(Schedule.step(from, to), twin.signals().get(twin.signals().size() - 1))
        .objectives(List.of(new Objective.FastestSettling(seconds)))
        .build();
  }

  public Goal withObjectives(List<Objective> others) {
    return new Goal(schedule, others, observe, inputs, setPoint, search, held, range);
  }

  /** The value of each of the twin's inputs before the switch. */
  public double[] restingInputs(Twin twin) {
    double[] values = restingInputs(twin, inputs);
    values[0] = schedule.first();
    return values;
  }

  /** The given values of a twin's further inputs, and the twin's own for the rest. */
  public static double[] restingInputs(Twin twin, Map<String, Double> given) {
    double[] values = twin.inputValues().stream().mapToDouble(Double::doubleValue).toArray();
    List<String> further = twin.inputs().subList(1, values.length);
    given.forEach((name, value) -> values[1 + Names.indexOf("input", name, further)] = value);
    return values;
  }

  /** The seconds within which a transition must settle; the largest double if there is no limit. */
  public double timeLimit() {
    return objectives.stream()
        .filter(objective -> objective instanceof Objective.FastestSettling)
        .mapToDouble(Objective::limit)
        .min()
        .orElse(Double.MAX_VALUE);
  }

  /** The most samples that an objective needs before the switch. */
  public int margin() {
    return objectives.stream().mapToInt(Objective::margin).max().orElseThrow();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
