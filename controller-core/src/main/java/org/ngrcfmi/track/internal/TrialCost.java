package org.ngrcfmi.track.internal;

import java.util.List;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Tolerance;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.track.trial.Usage;

/**
 * What tuning minimises: the integral of the absolute error in ranges and samples, with the moves,
 * the misses and the requirements.
 */
@SuppressWarnings("deprecation")
public final class TrialCost {
  /**
   * What each trial costs more for a sensitivity that is e times too high. A tenth too high
   * outweighs the speed that it buys.
   */
  public static final double FRAGILITY = 100;

  /**
   * What a command's move across its range costs, in samples of an error of the whole range. It is
   * small, so that it only decides between designs of like error.
   */
  private static final double MOVE = 0.1;

  /** The same for missing a set point or a bound; it grows with the logarithm of the miss. */
  private static final double MISS = 5;

  /**
   * A final error counts as a miss from this share of the tolerance, which leaves the verdict room.
   */
  private static final double NEAR_MISS = 0.4;

  /**
   * What a hold costs in which the plant is lost, or which it never reaches: more than any error
   * does.
   */
  private static final double LOST_HOLD = 200;

  /** Losing the plant at all costs as much as this many further holds. */
  private static final double LOSS = 2;

  /** Of two that fail in the same hold, the one that lasts e times as long is better by this. */
  private static final double ENDURANCE = 20;

  /** With further delay, an overshoot beyond this share of its step counts as a miss. */
  private static final double OVERSHOOT = 0.05;

  /** Behind a dead time every error lasts long, so a miss must weigh more to count beside them. */
  private static final double DEAD_TIME_MISS = 4 * MISS;

  /** Noise alone takes a sound loop's error this far into its tolerance. */
  private static final double NOISY_NEAR_MISS = 0.6;

  /**
   * What a hold costs that is e times beyond a stated requirement. A tenth beyond outweighs the
   * speed that it buys.
   */
  private static final double UNMET = 30;

  /** Tuning aims at this share of a stated limit, since the verdict has more trials. */
  private static final double AIM = 0.85;

  /**
   * This share of the step is added to an overshoot and to its limit, so that a limit of 0 has a
   * slope.
   */
  private static final double SLIGHT_OVERSHOOT = 0.01;

  /** The mean samples of a hold in the verdict, over which it averages a command's travel. */
  private static final int VERDICT_HOLD = 200;

  /**
   * What an error along a profile costs for each factor e above {@link #CLOSE}. It is far smaller
   * than that of a step, and would not count otherwise.
   */
  private static final double FOLLOWING = 8;

  private static final double CLOSE = 2e-4;

  /** With bands alone, a trial costs its share of full cost plus this, so that it is positive. */
  private static final double BASE = 2;

  /**
   * Their mean is compared by the exponential of this times it, so that the search sees a saving of
   * a fifth of a percent.
   */
  private static final double KEENNESS = 25;

  /**
   * The shares of full cost that a mean excess of a whole band is worth: at all, and once it nears
   * what is allowed.
   */
  private static final double EXCESS = 0.3;

  private static final double GREAT_EXCESS = 20;

  /**
   * The same for a command that crosses its range in every sample. It only decides between designs
   * of like cost, since a plan of least cost pulses where prices step. A stated travel limits that.
   */
  private static final double WEAR = 0.005;

  private static final double LOST_BAND = 100;

  private TrialCost() {}

  /** A mean cost of several trials is above this if one of them lost the plant. */
  public static double losing(TrackingProblem problem) {
    return problem.bandsAlone() ? LOST_BAND / 10 : 0.75 * LOST_HOLD;
  }

  /** What some trials cost together, from the sum of their costs. */
  static double total(TrackingProblem problem, double sum, int trials) {
    return problem.bandsAlone()
        ? trials
            * StrictMath.exp(
                KEENNESS * Math.min(losing(problem) + StrictMath.log1p(sum), sum / trials - BASE))
        : sum;
  }

  private static double ofBands(TrackingDesign design, Grade grade, Episode episode) {
    TrackingProblem problem = design.problem();
    if (grade.failure() != null) {
      return LOST_BAND;
    }
    double share =
        Usage.cost(problem, Usage.graded(grade.trial(), episode, problem), design::startOf)
            / design.fullCost();
    double misses =
        grade.usage().bands().stream()
            .mapToDouble(
                band ->
                    EXCESS * band.mean()
                        + GREAT_EXCESS * Math.max(0, band.mean() - Usage.ALLOWED / 2))
            .sum();
    // A logarithm keeps one trial with a great excess from hiding all others.
    share += 0.1 * StrictMath.log1p(10 * misses) + 0.01 * StrictMath.log1p(grade.falseFaults());
    for (int j = 0; j < problem.actuators().size(); j++) {
      double travel = grade.totals().travel().get(j);
      share +=
          WEAR * travel * design.step() / problem.inputs().get(j).width()
              + 0.1
                  * beyond(
                      travel,
                      AIM
                          * problem
                              .required(Requirement.Kind.TRAVEL, problem.actuators().get(j).name())
                              .orElse(Double.POSITIVE_INFINITY));
    }
    return BASE + Math.max(-BASE, Math.min(BASE, share));
  }

  /**
   * A trial's cost, and what a user can read of it.
   *
   * @param figure the mean error in ranges, or with bands alone the mean of what is minimised
   */
  record Outcome(double cost, boolean lost, double figure) {}

  static Outcome outcome(TrackingDesign design, Trial trial, Episode episode) {
    TrackingProblem problem = design.problem();
    Grade grade = Grade.of(design, trial, episode);
    Series rows = episode.rows();
    return new Outcome(
        of(design, grade, episode),
        grade.failure() != null,
        problem.bandsAlone()
            ? grade.usage().cost()
            : errors(problem, rows) / Math.max(1, rows.rows()));
  }

  public static double of(TrackingDesign design, Trial trial, Episode episode) {
    return of(design, Grade.of(design, trial, episode), episode);
  }

  private static double of(TrackingDesign design, Grade grade, Episode episode) {
    TrackingProblem problem = design.problem();
    Trial trial = grade.trial();
    if (problem.bandsAlone()) {
      return ofBands(design, grade, episode);
    }
    int lost = trial.holds().size() - grade.responses().size() / problem.track().size();
    if (lost > 0) {
      return (lost + LOSS) * LOST_HOLD - ENDURANCE * StrictMath.log1p(episode.rows().rows());
    }
    double cost = errorsAndMoves(problem, episode.rows());
    for (Grade.Response response : grade.responses()) {
      cost +=
          grade.isOnCourse(response)
              ? FOLLOWING * beyond(response.finalError(), CLOSE)
              : response.limits().isEmpty() ? miss(problem, response) : 0;
      if (trial.stress().delay() > 0 && response.overshoot() > OVERSHOOT) {
        cost +=
            (trial.stress().delay() > 1 ? DEAD_TIME_MISS : MISS)
                * StrictMath.log(response.overshoot() / OVERSHOOT);
      }
      cost += response.motion().stood() ? 0 : MISS;
    }
    cost +=
        grade.excess().stream()
            .mapToDouble(
                share -> 2 * MISS * beyond(Math.min(1, share), NEAR_MISS * Trial.TOLERANCE))
            .sum();
    cost +=
        grade.usage().bands().stream()
            .mapToDouble(band -> 2 * MISS * beyond(band.mean(), NEAR_MISS * Usage.ALLOWED))
            .sum();
    boolean misread = trial.holds().stream().anyMatch(hold -> hold.upset().misreads());
    cost +=
        MISS
            * StrictMath.log1p(
                Math.max(
                    grade.falseFaults(), grade.faults() - (misread ? Upset.DROPOUT_SAMPLES : 0)));
    // The verdict asks for the requirements under no further gain or delay.
    return cost
        + (trial.stress().equals(Trial.Stress.NONE)
            ? problem.requirements().stream()
                .mapToDouble(one -> unmet(problem, grade, episode, one))
                .sum()
            : 0);
  }

  private static double errors(TrackingProblem problem, Series rows) {
    Columns columns = Columns.of(problem);
    double cost = 0;
    for (int s = 0; s < problem.track().size(); s++) {
      Band range = problem.track().get(s);
      double[] values = rows.column(problem.signalOf(range));
      for (int i = 0; i < values.length; i++) {
        double error = Math.abs(values[i] - rows.get(i, columns.setPoints() + s)) / range.width();
        cost += Math.min(1, error) / problem.track().size();
      }
    }
    return cost;
  }

  private static double errorsAndMoves(TrackingProblem problem, Series rows) {
    Columns columns = Columns.of(problem);
    double cost = errors(problem, rows);
    for (int j = 0; j < problem.actuators().size(); j++) {
      cost +=
          MOVE
              * travel(rows.column(columns.commands() + j))
              / problem.inputs().get(j).width()
              / problem.actuators().size();
    }
    return cost;
  }

  private static double miss(TrackingProblem problem, Grade.Response response) {
    Tolerance tolerance = response.tolerance();
    double near =
        (problem.noisy() && !tolerance.rms() ? NOISY_NEAR_MISS : NEAR_MISS) * tolerance.peak();
    double atEnd =
        Math.max(
            beyond(Math.min(1, response.finalError()), near),
            beyond(Math.min(1, Math.abs(response.motion().offset())), AIM * tolerance.mean()));
    return MISS
        * (atEnd
            + beyond(
                Math.min(1, response.error()),
                Math.max(AIM * tolerance.peak(), response.finalError())));
  }

  private static double unmet(
      TrackingProblem problem, Grade grade, Episode episode, Requirement requirement) {
    double aim = AIM * requirement.limit();
    if (requirement.kind() == Requirement.Kind.TRAVEL) {
      return UNMET
          * grade.totals().samples().size()
          / 2.0
          * beyond(travelInVerdict(problem, grade, episode, requirement.variable()), aim);
    }
    double sum = 0;
    for (Grade.Response response : grade.responses()) {
      if (problem.track().get(response.signal()).name().equals(requirement.variable())
          && response.limits().isEmpty()) {
        double figure = grade.figure(problem, requirement.kind(), response);
        double slight = requirement.kind() == Requirement.Kind.OVERSHOOT ? SLIGHT_OVERSHOOT : 0;
        // A step that has not settled is taken to need twice its hold.
        sum +=
            beyond(
                slight
                    + (Double.isFinite(figure)
                        ? figure
                        : 2
                            * grade.totals().samples().get(response.hold())
                            * grade.trial().conditions().step()),
                slight + aim);
      }
    }
    return UNMET * sum;
  }

  /** A short trial's mean travel, had its holds gone on as they ended. */
  private static double travelInVerdict(
      TrackingProblem problem, Grade grade, Episode episode, String actuator) {
    int column = Columns.of(problem).commands() + problem.inputNames().indexOf(actuator);
    List<Series> holds = episode.holds(problem).subList(0, grade.totals().samples().size());
    double atRest =
        holds.stream()
                .map(
                    rows ->
                        rows.tail(Math.min(rows.rows(), grade.trial().holds().get(0).window()))
                            .column(column))
                .mapToDouble(end -> travel(end) / Math.max(1, end.length - 1))
                .average()
                .orElseThrow()
            / grade.trial().conditions().step();
    double share =
        Math.min(
            1, holds.stream().mapToDouble(Series::rows).average().orElseThrow() / VERDICT_HOLD);
    return share * grade.worst(problem, Requirement.Kind.TRAVEL, actuator) + (1 - share) * atRest;
  }

  private static double travel(double[] commands) {
    return Usage.steps(commands).sum();
  }

  private static double beyond(double figure, double limit) {
    return StrictMath.log(Math.max(1, figure / limit));
  }
}
