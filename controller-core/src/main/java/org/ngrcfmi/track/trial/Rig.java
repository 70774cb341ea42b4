package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * Internal: one controller on one plant, ready for any trials.
 *
 * @param keepScales one for each of the problem's {@code keep} bounds
 * @param runs hands over the episodes of some trials in their order, so that few are held at once
 */
@SuppressWarnings("deprecation")
public record Rig(
    TrackingProblem problem,
    List<Double> keepScales,
    BiConsumer<List<Trial>, Consumer<Episode>> runs) {
  /** Trials that are sent off together, which bounds the rows that wait for an earlier one. */
  private static final int CHUNK = 200;

  public List<Grade> grade(List<Trial> trials) {
    return grade(trials, grade -> {});
  }

  /** {@code progress} hears each grade, in order. */
  public List<Grade> grade(List<Trial> trials, Consumer<Grade> progress) {
    List<Grade> grades = new ArrayList<>();
    for (int first = 0; first < trials.size(); first += CHUNK) {
      runs.accept(
          trials.subList(first, Math.min(trials.size(), first + CHUNK)),
          episode -> {
            Grade grade = Grade.of(problem, keepScales, trials.get(grades.size()), episode);
            grades.add(grade);
            progress.accept(grade);
          });
    }
    return grades;
  }

  /** The rows of the last hold that a trial came to. */
  public Series lastHold(Trial trial) {
    List<Series> holds = new ArrayList<>();
    runs.accept(List.of(trial), episode -> holds.addAll(episode.holds(problem)));
    return holds.get(holds.size() - 1);
  }
}
