package org.ngrcfmi.app.transition;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.transition.trial.Draws;
import org.ngrcfmi.app.transition.trial.Sequences.Destination;
import org.ngrcfmi.app.transition.trial.TrialRunner;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.Target;
import org.ngrcfmi.regime.Regime;

/** The values that the trials of a range ask for, and what the plant itself does at each. */
record RequestPool(TrueTarget finder, RegimeRange range) {
  /** Each value costs long runs of the plant, so the trials share this many. */
  private static final int SIZE = 24;

  /** The samples of each run that trace a target. Together, the runs of a chaotic one cover it. */
  private static final int REGULAR_ROWS = 2500;

  private static final int CHAOTIC_ROWS = 1000;

  List<Destination> find(TrialRunner runner, List<Spread> usual, Progress progress) {
    List<Double> values = values();
    List<Double> chaotic = range.served().stream().filter(this::isChaotic).toList();
    List<Double> detours = chaotic.isEmpty() ? range.served() : chaotic;
    progress.begin("Running the plant at the requests", values.size() * TrueTarget.RUNS);
    List<Destination> pool = new ArrayList<>();
    List<GoalNotMetException> failures = new ArrayList<>();
    for (double value : values) {
      try {
        pool.add(destination(value, finder.at(value, detours, runner, usual, progress), usual));
      } catch (GoalNotMetException e) {
        failures.add(e);
        progress.warn(
            "the plant by itself fails at %s = %s, which the twin serves; no trial asks for it"
                .formatted(finder.plant().settings().parameter(), Numbers.plain(value)));
      }
    }
    if (pool.isEmpty()) {
      throw failures.get(0);
    }
    return pool;
  }

  /**
   * The goal's target, both ends, and then regular and chaotic values in turn. Each is from a
   * random window, so a narrow window is as likely as a wide one.
   */
  private List<Double> values() {
    List<Double> served = range.served();
    Set<Double> values = new LinkedHashSet<>();
    double named = finder.goal().schedule().last();
    range.at(named).ifPresent(part -> values.add(named));
    values.addAll(List.of(served.get(0), served.get(served.size() - 1)));
    Map<Boolean, List<List<Double>>> windows =
        served.stream()
            .collect(
                Collectors.groupingBy(
                    value -> range.at(value).orElseThrow(),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .collect(Collectors.partitioningBy(window -> isChaotic(window.get(0))));
    var draws = new Draws(finder.seed(), Draws.Purpose.POOL, 0);
    for (int turn = 0; values.size() < SIZE && turn < 10 * SIZE; turn++) {
      List<List<Double>> kind = requireNonNull(windows.get(turn % 2 == 1));
      if (!kind.isEmpty()) {
        values.add(any(any(kind, draws), draws));
      }
    }
    return List.copyOf(values);
  }

  private boolean isChaotic(double value) {
    return range.at(value).orElseThrow().window().regime() == Regime.CHAOTIC;
  }

  private static <T> T any(List<T> items, Draws draws) {
    return items.get(draws.whole(new Range(0, items.size() - 1)));
  }

  /** Of regular runs, one is kept for each distinct orbit. */
  private Destination destination(double value, Target target, List<Spread> usual) {
    boolean chaotic = target.behaviour().regime() == Regime.CHAOTIC;
    List<Series> kept = new ArrayList<>();
    List<Attractor> orbits = new ArrayList<>();
    double near = finder.goal().search().tolerance() / 10;
    for (Series run : target.runs()) {
      if (chaotic) {
        kept.add(run.tail(CHAOTIC_ROWS));
      } else if (orbits.stream().noneMatch(orbit -> orbit.isWithin(near, run, run.rows() - 1))) {
        kept.add(run.tail(REGULAR_ROWS));
        orbits.add(new Attractor(List.of(run.tail(REGULAR_ROWS)), usual));
      }
    }
    return new Destination(value, target.behaviour().describe(), chaotic, kept);
  }
}
