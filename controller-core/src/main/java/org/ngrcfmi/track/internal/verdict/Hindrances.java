package org.ngrcfmi.track.internal.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Saturation;
import org.ngrcfmi.track.trial.Trial;

/** Which limits of the plant were in the way while a set point was being approached. */
@SuppressWarnings("deprecation")
record Hindrances(Campaign campaign, Rig rig) {
  /** A limit is named if it acted for this share of the time. */
  private static final double NOTABLE = 0.2;

  /** The law keeps a signal up to this share of its scale inside a bound. */
  private static final double NEAR_BOUND = 0.1;

  /** A sentence for each, from the rows of the response's hold until it settled. */
  List<String> of(Trial trial, Grade.Response response) {
    TrackingProblem problem = campaign.problem();
    Series whole = rig.lastHold(trial.through(trial.holds().subList(0, response.hold() + 1)));
    double step = trial.conditions().step();
    Series rows =
        response.met()
            ? whole.slice(0, (int) Math.min(whole.rows(), 1 + response.settlingTime() / step))
            : whole;
    List<String> found = new ArrayList<>();
    for (int j = 0; j < problem.actuators().size(); j++) {
      int actuator = j;
      double[] commands = rows.column(Columns.of(problem).commands() + j);
      for (Saturation limit : List.of(new Saturation(j, true), new Saturation(j, false))) {
        share(rows, i -> limit.equals(Saturation.of(problem, actuator, commands[i])))
            .ifPresent(
                share ->
                    found.add(
                        "For %s of that time it had %s%s."
                            .formatted(
                                share, limit.describe(problem), fastest(trial, response, limit))));
      }
      Actuator limits = problem.actuators().get(j);
      share(
              rows,
              i -> i > 0 && Math.abs(commands[i] - commands[i - 1]) > 0.99 * limits.rate() * step)
          .ifPresent(
              share ->
                  found.add(
                      "For %s of that time %s moved at its rate limit of %s."
                          .formatted(share, limits.name(), Numbers.plain(limits.rate()))));
    }
    for (int k = 0; k < problem.keep().size(); k++) {
      Band bound = problem.keep().get(k);
      double near = NEAR_BOUND * rig.keepScales().get(k);
      double[] values = rows.column(problem.signalOf(bound));
      share(rows, i -> values[i] < bound.min() + near || values[i] > bound.max() - near)
          .ifPresent(
              share ->
                  found.add(
                      "For %s of that time %s was at its bound in goal.keep, which comes before the set points."
                          .formatted(share, bound.name())));
    }
    if (response.met() && campaign.pace().deadTime() > NOTABLE * rows.rows()) {
      found.add(
          "The plant takes %s s to answer a command at all."
              .formatted(Numbers.rounded(campaign.pace().deadTime() * step, 2)));
    }
    return found;
  }

  /**
   * How soon the signal first comes within its tolerance with the actuator on that limit all the
   * way, as a clause.
   */
  private String fastest(Trial trial, Grade.Response response, Saturation limit) {
    TrackingProblem problem = campaign.problem();
    if (!response.met() || problem.actuators().size() > 1) {
      return "";
    }
    List<Trial.Hold> holds = new ArrayList<>(trial.holds().subList(0, response.hold()));
    int samples = 2 + (int) (response.settlingTime() / trial.conditions().step());
    holds.add(
        trial
            .holds()
            .get(response.hold())
            .lasting(samples, samples)
            .pinning(Map.of(limit.actuator(), limit.command(problem, 0))));

    Band range = problem.track().get(response.signal());
    double[] values = rig.lastHold(trial.through(holds)).column(problem.signalOf(range));
    double side = Math.signum(values[0] - response.setPoint());
    return IntStream.range(0, values.length)
        .filter(
            i ->
                side * (values[i] - response.setPoint())
                    <= response.tolerance().peak() * range.width())
        .mapToObj(
            i ->
                "; held there all the way, %s needs %s s to arrive"
                    .formatted(range.name(), Numbers.rounded(i * trial.conditions().step(), 3)))
        .findFirst()
        .orElse("");
  }

  private static Optional<String> share(Series rows, IntPredicate acts) {
    double share = (double) IntStream.range(0, rows.rows()).filter(acts).count() / rows.rows();
    return share >= NOTABLE ? Optional.of(Numbers.percent(share)) : Optional.empty();
  }
}
