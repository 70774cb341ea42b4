package org.ngrcfmi.track.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.internal.driven.Taps;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** Compares designs by their cost in the same trials, and drops those that fall behind early. */
final class Race {
  /** What a command's move across its range costs, in samples of an error of the whole range. */
  private static final double MOVE = 0.1;

  /** The same for missing a set point or a bound; it grows with the logarithm of the miss. */
  private static final double MISS = 5;

  /** After each heat, a design must be within this factor of the best, which shrinks to 1. */
  private static final double BEHIND = 0.25;

  /** A design and its cost in each trial so far. */
  static final class Entry {
    final Taps taps;
    final TrackingDesign design;
    private final Map<Trial, Double> costs = new HashMap<>();

    Entry(Taps taps, TrackingDesign design) {
      this.taps = taps;
      this.design = design;
    }

    double cost(List<Trial> trials) {
      return trials.stream().mapToDouble(trial -> requireNonNull(costs.get(trial))).sum();
    }
  }

  private final Testbed testbed;
  private final List<Trial> trials = new ArrayList<>();

  Race(Testbed testbed) {
    this.testbed = testbed;
  }

  void add(Trial trial) {
    trials.add(trial);
  }

  /** The mean cost of an entry that has won a race since the last trial was added. */
  double cost(Entry entry) {
    return entry.cost(trials) / trials.size();
  }

  /** The best. The first entry is never dropped, and wins unless another beats it by 1%. */
  Entry winner(List<Entry> entries) {
    Entry first = entries.get(0);
    run(List.of(first), trials);
    // The trials that cost the first entry most tell most about the others.
    List<Trial> order = new ArrayList<>(trials);
    order.sort(Comparator.comparingDouble(trial -> -first.cost(List.of(trial))));
    Collections.swap(order, 1, order.size() / 2);
    List<Entry> field = entries;
    for (int count = 2; ; count = Math.min(order.size(), 2 * count)) {
      List<Trial> heat = order.subList(0, count);
      run(field, heat);
      List<Entry> ranked =
          field.stream().sorted(Comparator.comparingDouble(e -> e.cost(heat))).toList();
      double least = ranked.get(0).cost(heat);
      if (count == order.size()) {
        return least < 0.99 * first.cost(heat) ? ranked.get(0) : first;
      }
      double limit =
          Math.min(least * (1 + 2 * BEHIND / count), first.cost(heat) * (1 + 0.2 * BEHIND / count));
      field =
          Stream.concat(
                  Stream.of(first),
                  ranked.stream().filter(e -> e.cost(heat) <= limit).limit(Math.max(2, 10 / count)))
              .distinct()
              .toList();
    }
  }

  private void run(List<Entry> entries, List<Trial> heat) {
    List<Entry> late = entries.stream().filter(e -> !e.costs.keySet().containsAll(heat)).toList();
    List<Trial> open =
        heat.stream().filter(t -> late.stream().anyMatch(e -> !e.costs.containsKey(t))).toList();
    if (open.isEmpty()) {
      return;
    }
    List<Episode> episodes = testbed.control(late.stream().map(e -> e.design).toList(), open);
    for (int i = 0; i < episodes.size(); i++) {
      Entry entry = late.get(i / open.size());
      Trial trial = open.get(i % open.size());
      entry.costs.put(trial, cost(entry.design, trial, episodes.get(i)));
    }
  }

  /** The integral of the absolute error in ranges and samples, with the moves and the misses. */
  static double cost(TrackingDesign design, Trial trial, Episode episode) {
    TrackingProblem problem = design.problem();
    Columns columns = Columns.of(problem);
    Series rows = episode.rows();
    double cost = 0;
    for (int s = 0; s < problem.track().size(); s++) {
      Band range = problem.track().get(s);
      double[] values = rows.column(problem.signalOf(range));
      for (int i = 0; i < values.length; i++) {
        double error = Math.abs(values[i] - rows.get(i, columns.setPoints() + s)) / range.width();
        cost += Math.min(1, error) / problem.track().size();
      }
    }
    for (int j = 0; j < problem.actuators().size(); j++) {
      double[] commands = rows.column(columns.commands() + j);
      double weight = MOVE / problem.inputs().get(j).width() / problem.actuators().size();
      for (int i = 1; i < commands.length; i++) {
        cost += weight * Math.abs(commands[i] - commands[i - 1]);
      }
    }
    Grade grade = Grade.of(design, trial, episode);
    for (Grade.Response response : grade.responses()) {
      cost += response.limits().isEmpty() ? miss(response.finalError()) : 0;
    }
    cost += grade.excess().stream().mapToDouble(share -> 2 * miss(share)).sum();
    cost += MISS * StrictMath.log1p(grade.faults());
    int lost = trial.holds().size() - grade.responses().size() / problem.track().size();
    // Of two that fail in the same hold, the one that lasted longer is nearer to working.
    return lost == 0 ? cost : (lost + 2.0) * 200 - 20 * StrictMath.log1p(rows.rows());
  }

  private static double miss(double share) {
    return MISS * StrictMath.log(Math.max(1, Math.min(1, share) / (0.4 * Trial.TOLERANCE)));
  }
}
