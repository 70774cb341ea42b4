package org.ngrcfmi.app.transition;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.ControlOptions;
import org.ngrcfmi.app.scenario.GoalSettings;
import org.ngrcfmi.app.scenario.InputKeys;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.SetPoint;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Window;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * A scenario's goal as a twin resolves it.
 *
 * @param window the window that was asked for by its regime, or null
 * @param trust whether the twin can be trusted at the target
 */
public record ResolvedGoal(Goal goal, @Nullable Window window, Trust.Verdict trust) {

  /** {@code inputs} are the values of the twin's further inputs. */
  public static ResolvedGoal of(
      Twin twin, GoalSettings asked, Map<String, Double> inputs, ControlOptions control) {
    Twin held = holding(twin, inputs);
    Window window = null;
    List<Double> state = null;
    String signal = null;
    boolean agreed = false;
    double to;
    if (asked.to() instanceof GoalSettings.InWindow request) {
      window = request.request().choose(held, request.request().scan(held, asked.continuation()));
      to = window.middle();
    } else if (asked.to() instanceof GoalSettings.Equilibrium rest) {
      SetPoint point = SetPoint.of(held, rest.name(), rest.value(), inputs);
      state = point.state();
      to = point.parameter();
      signal = rest.name().equals(twin.parameter()) ? null : rest.name();
      agreed = point.isAgreed(held, rest.name(), rest.value(), inputs);
    } else {
      to = ((GoalSettings.Value) asked.to()).value();
    }
    requireWithinLimits(twin, to, control);
    Schedule schedule = schedule(twin, asked, to, control);
    Goal.Builder goal =
        Goal.builder(schedule, asked.observe())
            .objectives(asked.objectives())
            .inputs(inputs)
            .search(asked.search());
    Range range = asked.range();
    if (range != null) {
      requireWithinLimits(twin, range.min(), control);
      requireWithinLimits(twin, range.max(), control);
      RegimeRange survey =
          RegimeRange.survey(
              held,
              goal.build(),
              range.min(),
              range.max(),
              asked.continuation(),
              asked.allowUntrusted());
      requireServed(twin, survey, asked.from(), to);
      goal.range(survey);
    }
    return new ResolvedGoal(
        (state == null ? goal : goal.setPoint(state, signal)).build(),
        window,
        agreed
            ? new Trust.Verdict(true, "all twins of the ensemble have that equilibrium")
            : Trust.of(held, twin.signals().indexOf(asked.observe()), asked.continuation()).at(to));
  }

  /** The twin with its further inputs at the given values. */
  public static Twin holding(Twin twin, Map<String, Double> inputs) {
    Twin held = twin;
    for (Map.Entry<String, Double> input : inputs.entrySet()) {
      held = held.holding(input.getKey(), input.getValue());
    }
    return held;
  }

  /**
   * Plans within the actuators' limits.
   *
   * @throws GoalNotMetException also if the target is not trusted, unless that is allowed
   */
  public Plan plan(Twin twin, ControlSettings control, boolean allowUntrusted) {
    Plan plan;
    try {
      plan = Plan.search(twin, goal, ControllerDesign.withinLimits(twin, goal, control));
    } catch (GoalNotMetException e) {
      throw !isDistrusted()
          ? e
          : new GoalNotMetException(e.getMessage() + "\nAlso, " + distrust(twin));
    }
    if (isDistrusted() && !allowUntrusted) {
      throw new GoalNotMetException(
          distrust(twin)
              + " Add training values nearer to the target, or plan anyway with"
              + " --allow-untrusted ('goal.allow-untrusted: true' in a scenario).");
    }
    return plan;
  }

  /** Whether the plan leads to a target that is not trusted. A range has judged each of its own. */
  public boolean isDistrusted() {
    return !trust.trusted() && goal.range() == null;
  }

  /** What the twin does at the target, such as "period 3". */
  public String twinRegime(Plan plan) {
    return Optional.ofNullable(goal.range())
        .flatMap(range -> range.at(goal.schedule().last()))
        .map(part -> new Behaviour(part.window().regime(), part.window().period(), List.of()))
        .orElse(new Behaviour(plan.regime(), plan.period(), List.of()))
        .describe();
  }

  public String distrust(Twin twin) {
    return "the twin is not trusted at %s = %s: %s."
        .formatted(twin.parameter(), Numbers.plain(goal.schedule().last()), trust.reason());
  }

  /** The plant's own value needs no serving. */
  private static void requireServed(Twin twin, RegimeRange range, double from, double to) {
    Optional<RegimeRange.Status> status = range.at(to).map(RegimeRange.Part::status);
    if (to != from && !status.equals(Optional.of(RegimeRange.Status.SERVED))) {
      throw new GoalNotMetException(
          "every trial would ask for 'goal.to', %s = %s, which is not served (%s). Choose another value, or leave it out."
              .formatted(
                  twin.parameter(),
                  Numbers.plain(to),
                  status.map(RegimeRange.Status::label).orElse("outside 'goal.range'")));
    }
  }

  /** Other actuators might hold the target by force, but the plan moves the parameter there. */
  private static void requireWithinLimits(Twin twin, double to, ControlOptions control) {
    for (InputKeys limits : control.actuators()) {
      if (limits.name().equals(twin.parameter())
          && (to > limits.highest() || to < limits.lowest())) {
        boolean above = to > limits.highest();
        throw new GoalNotMetException(
            "the target needs %s = %s, but its %s is %s. Choose a nearer target, or give other limits under plant.actuators, which override those that the plant declares."
                .formatted(
                    limits.name(),
                    Numbers.rounded(to, 7),
                    above ? "maximum" : "minimum",
                    Numbers.plain(above ? limits.highest() : limits.lowest())));
      }
    }
  }

  /**
   * A parameter that is an actuator with a rate limit moves no faster than that, in whole steps.
   * With a range, the controller sees to that itself.
   */
  private static Schedule schedule(
      Twin twin, GoalSettings asked, double to, ControlOptions control) {
    if (asked.table() != null) {
      return asked.table();
    }
    double seconds =
        control.actuators().stream()
            .filter(actuator -> asked.range() == null && actuator.name().equals(twin.parameter()))
            .mapToDouble(actuator -> Math.abs(to - asked.from()) / actuator.rate())
            .map(least -> Math.ceil(least / twin.step()) * twin.step())
            .sum();
    return Schedule.ramp(asked.from(), to, asked.ramp() != null ? asked.ramp() : seconds);
  }
}
