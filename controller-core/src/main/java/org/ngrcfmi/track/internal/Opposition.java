package org.ngrcfmi.track.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Course;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Refuses a cost that nothing opposes: one whose least is simply to leave the actuators at an end
 * of their ranges.
 */
@SuppressWarnings("deprecation")
public final class Opposition {
  private Opposition() {}

  public static void require(Testbed testbed, Campaign campaign) {
    TrackingProblem problem = testbed.problem();
    Trial trial = campaign.verdict(0);
    Course course = trial.holds().get(0).course();
    if (course == null
        || problem.operation().minimise().isEmpty()
        || !problem.operation().weather().isEmpty()) {
      return;
    }
    List<Episode> runs =
        testbed.drive(
            Stream.of(0, 1)
                .map(
                    end ->
                        new Drive(campaign.conditions(), inputs(problem, course, end), List.of()))
                .toList());
    List<String> columns =
        Stream.concat(problem.signals().stream(), problem.inputNames().stream()).toList();
    Episode cheaper =
        Collections.min(
            runs,
            Comparator.comparingDouble(
                run ->
                    problem.operation().minimise().stream()
                        .mapToDouble(
                            name ->
                                Arrays.stream(run.rows().column(columns.indexOf(name)))
                                    .average()
                                    .orElse(0))
                        .sum()));
    if (cheaper.failure() == null
        && problem.keep().stream().allMatch(band -> isInside(problem, band, cheaper.rows()))) {
      throw new InvalidInputException(
          "nothing opposes the cost: with every actuator at its %s, the plant stays in its band. Give the edge that the cost would pass"
              .formatted(runs.indexOf(cheaper) == 0 ? "min" : "max"));
    }
  }

  private static Series inputs(TrackingProblem problem, Course course, double end) {
    int commands = problem.actuators().size();
    return Series.of(
        Arrays.stream(course.rows().toRows())
            .map(
                row ->
                    IntStream.range(0, problem.driven().size())
                        .mapToDouble(
                            j -> j < commands ? problem.inputs().get(j).at(end) : row[j - commands])
                        .toArray())
            .toArray(double[][]::new));
  }

  /** Within the tightest that its edges ever are. */
  private static boolean isInside(TrackingProblem problem, Band band, Series rows) {
    double low =
        problem
            .operation()
            .moving(Operation.Kind.MIN, band.name())
            .map(edge -> edge.spread().max())
            .orElse(band.min());
    double high =
        problem
            .operation()
            .moving(Operation.Kind.MAX, band.name())
            .map(edge -> edge.spread().min())
            .orElse(band.max());
    return Arrays.stream(rows.column(problem.signalOf(band)))
        .allMatch(value -> value >= low && value <= high);
  }
}
