package org.ngrcfmi.track.internal.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Saturation;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Usage;

/**
 * Tells the plant's limits from the controller's misses. A command on its limit proves nothing,
 * since a wrong controller saturates too. So a miss is repeated with the actuators held on those
 * limits, and then with each a little off its own.
 */
@SuppressWarnings("deprecation")
public record Authority(Campaign campaign, Rig rig) {
  /** The share of its range by which an actuator is taken off its limit. */
  private static final double BACK_OFF = 0.1;

  private static final int SHORTEST = 100;
  private static final int LONGEST = 10_000;

  /** A trial's plant at one set of set points, offsets and disturbances. */
  private record Probe(Trial trial, List<Saturation> saturations) {}

  /**
   * The grades, with a {@link Grade.Reach} in each response that the plant's limits are shown to
   * cause.
   */
  public List<Grade> explain(List<Grade> grades) {
    if (campaign.problem().bandsAlone()) {
      return grades.stream()
          .map(
              grade -> grade.failure() != null || grade.inBounds() ? grade : withUnavoidable(grade))
          .toList();
    }
    List<Probe> probes =
        grades.stream()
            .flatMap(
                grade ->
                    grade.responses().stream()
                        .filter(this::isSaturated)
                        .map(one -> probe(grade, one)))
            .distinct()
            .toList();
    Map<Probe, Grade> pinned = run(probes, this::pinned);
    List<Probe> shown =
        grades.stream()
            .flatMap(
                grade ->
                    grade.responses().stream()
                        .filter(
                            one ->
                                isSaturated(one)
                                    && isAtTheEnd(
                                        one, requireNonNull(pinned.get(probe(grade, one)))))
                        .map(one -> probe(grade, one)))
            .distinct()
            .toList();
    Map<Probe, Grade> unchanged =
        run(shown, probe -> unchanged(probe.trial, campaign.disturbancesAtRest()));
    Map<Probe, Grade> relieved =
        run(
            shown.stream()
                .filter(
                    probe ->
                        !campaign.disturbancesAtRest().isEmpty() && !meets(unchanged.get(probe)))
                .toList(),
            probe -> unchanged(probe.trial, opposite(probe.trial)));
    return grades.stream()
        .map(
            grade ->
                grade.with(
                    grade.responses().stream()
                        .map(
                            one -> {
                              Probe probe = isSaturated(one) ? probe(grade, one) : null;
                              Grade held = pinned.get(probe);
                              return held == null || !isAtTheEnd(one, held)
                                  ? one
                                  : one.with(
                                      new Grade.Reach(
                                          level(one, held),
                                          meets(unchanged.get(probe))
                                              || meets(relieved.get(probe))));
                            })
                        .toList()))
        .toList();
  }

  /**
   * What a signal is beyond its band, and also is with the actuators held at each corner of their
   * ranges all along, no controller could avoid.
   */
  private Grade withUnavoidable(Grade grade) {
    TrackingProblem problem = campaign.problem();
    Trial.Hold hold = grade.trial().holds().get(0);
    int count = problem.actuators().size();
    Series own = rig.lastHold(grade.trial());
    List<Series> corners =
        IntStream.range(0, 1 << count)
            .mapToObj(
                corner ->
                    rig.lastHold(
                        grade
                            .trial()
                            .through(
                                List.of(
                                    hold.pinning(
                                        IntStream.range(0, count)
                                            .boxed()
                                            .collect(
                                                toMap(
                                                    j -> j,
                                                    j ->
                                                        problem
                                                            .inputs()
                                                            .get(j)
                                                            .at((corner >> j) & 1))))))))
            .toList();
    List<Usage.Kept> bands =
        IntStream.range(0, problem.keep().size())
            .mapToObj(
                k -> {
                  double[] beyond = Usage.beyond(problem, problem.keep().get(k), own);
                  List<double[]> others =
                      corners.stream()
                          .map(rows -> Usage.beyond(problem, problem.keep().get(k), rows))
                          .toList();
                  double unavoidable =
                      IntStream.range(requireNonNull(hold.course()).leadIn(), beyond.length)
                          .mapToDouble(
                              i ->
                                  Math.max(
                                      0,
                                      others.stream()
                                          .mapToDouble(
                                              other ->
                                                  i < other.length
                                                      ? Math.signum(beyond[i]) * other[i]
                                                      : 0)
                                          .reduce(Math.abs(beyond[i]), Math::min)))
                          .average()
                          .orElse(0);
                  Usage.Kept kept = grade.usage().bands().get(k);
                  return new Usage.Kept(
                      kept.mean(), kept.peak(), kept.time(), unavoidable / rig.keepScales().get(k));
                })
            .toList();
    return grade.with(new Usage(grade.usage().cost(), bands, grade.usage().switches()));
  }

  /**
   * The hold of a response as a trial of its own, from the plant's start. A plant may meet a set
   * point in passing, so it lasts as long as the miss took to show.
   */
  static Trial alone(Grade grade, Grade.Response response) {
    Trial.Hold hold = grade.trial().holds().get(response.hold());
    List<Integer> samples = grade.totals().samples();
    int shown =
        IntStream.range(0, samples.size())
            .filter(h -> grade.trial().holds().get(h).setPoints().equals(hold.setPoints()))
            .map(samples::get)
            .max()
            .orElse(SHORTEST);
    return grade
        .trial()
        .through(
            List.of(
                new Trial.Hold(
                    hold.setPoints(),
                    hold.loads(),
                    hold.disturbances(),
                    Math.min(LONGEST / 4, shown),
                    LONGEST,
                    SHORTEST / 2)));
  }

  /**
   * Each disturbance and load at the end of its range that is farther from where a trial's last
   * hold has it.
   */
  static List<Double> opposite(TrackingProblem problem, Trial trial) {
    List<Double> values = trial.holds().get(trial.holds().size() - 1).disturbances();
    return IntStream.range(0, values.size())
        .mapToObj(
            j -> {
              Band range = problem.driven().get(problem.actuators().size() + j);
              return values.get(j) > range.at(0.5) ? range.min() : range.max();
            })
        .toList();
  }

  static boolean meets(@Nullable Grade grade) {
    return grade != null
        && grade.failure() == null
        && grade.responses().stream().allMatch(Grade.Response::met);
  }

  private List<Double> opposite(Trial trial) {
    return opposite(campaign.problem(), trial);
  }

  /** With as many free actuators as set points, a limit is no reason to miss one. */
  private boolean isSaturated(Grade.Response response) {
    TrackingProblem problem = campaign.problem();
    return !response.met()
        && problem.actuators().size() - response.limits().size() < problem.track().size();
  }

  private static Probe probe(Grade grade, Grade.Response response) {
    return new Probe(alone(grade, response), response.motion().saturations());
  }

  /**
   * The controller goes first, so that it can show that the set point is within reach after all.
   */
  private Trial pinned(Probe probe) {
    Trial.Hold free = probe.trial.holds().get(0);
    List<Trial.Hold> holds = new ArrayList<>(List.of(free));
    for (int off = -1; off < probe.saturations.size(); off++) {
      Map<Integer, Double> commands = new TreeMap<>();
      for (Saturation one : probe.saturations) {
        commands.put(
            one.actuator(), one.command(campaign.problem(), commands.size() == off ? BACK_OFF : 0));
      }
      holds.add(free.lasting(SHORTEST, LONGEST).pinning(commands));
    }
    return probe.trial.through(holds);
  }

  private Trial unchanged(Trial trial, List<Double> disturbances) {
    Trial.Hold hold = trial.holds().get(0);
    return campaign.through(
        List.of(hold.under(Collections.nCopies(hold.loads().size(), 0.0), disturbances)), 0);
  }

  /**
   * Whether the signal comes to rest short of its set point with the actuators on their limits, no
   * nearer than the controller had it, and none of them does better off its limit. A plant that
   * holds nothing of the range there is lost, not limited.
   */
  private boolean isAtTheEnd(Grade.Response miss, Grade pinned) {
    List<Grade.Response> own =
        pinned.responses().stream().filter(one -> one.signal() == miss.signal()).toList();
    if (own.size() < 2 || pinned.totals().samples().get(1) >= LONGEST) {
      return false;
    }
    Band range = campaign.problem().track().get(miss.signal());
    double side = Math.signum(miss.motion().offset());
    double least = side * own.get(1).motion().offset();
    double tolerance = miss.tolerance().mean();
    return least > 0
        && Math.abs(miss.motion().offset()) <= least + tolerance
        && side * own.get(0).motion().offset() >= least - tolerance
        && range.excess(level(miss, pinned)) == 0
        && own.stream()
            .skip(2)
            .allMatch(off -> side * off.motion().offset() >= least - tolerance / 2);
  }

  private double level(Grade.Response miss, Grade pinned) {
    int signals = campaign.problem().track().size();
    return miss.setPoint()
        + pinned.responses().get(signals + miss.signal()).motion().offset()
            * campaign.problem().track().get(miss.signal()).width();
  }

  private Map<Probe, Grade> run(List<Probe> probes, Function<Probe, Trial> trial) {
    List<Grade> grades = rig.grade(probes.stream().map(trial).toList());
    Map<Probe, Grade> found = new HashMap<>();
    IntStream.range(0, probes.size()).forEach(i -> found.put(probes.get(i), grades.get(i)));
    return found;
  }
}
