package org.ngrcfmi.app.transition.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Schedule;

/**
 * The random sequences of requests that try a goal with a range.
 *
 * @param pool what they draw from. The first is in every sequence.
 * @param length how many requests each has
 * @param inOrder whether they go through the pool from its first to its last, and draw nothing
 * @param steps for how long each request stands
 */
public record Sequences(List<Destination> pool, int length, boolean inOrder, int steps) {
  /**
   * A value that may be asked for.
   *
   * @param regime what the plant itself does there, such as "period 3"
   * @param runs settled runs of the plant there
   */
  public record Destination(double value, String regime, boolean chaotic, List<Series> runs) {}

  /** One sequence of these values, which is not graded. */
  public static Sequences through(List<Double> values, int steps) {
    return new Sequences(
        values.stream().map(value -> new Destination(value, "", false, List.of())).toList(),
        values.size(),
        true,
        steps);
  }

  Sequences atMost(int requests) {
    return new Sequences(pool, Math.min(length, requests), inOrder, steps);
  }

  /** The places in the pool of one trial's requests. None follows itself, if there are others. */
  List<Integer> of(int seed, int trial) {
    if (inOrder) {
      return IntStream.range(0, length).boxed().toList();
    }
    var draws = new Draws(seed, Draws.Purpose.REQUESTS, trial);
    int named = draws.whole(new Range(0, length - 1));
    int others = pool.size() - 1;
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      int place = i == named || others == 0 ? 0 : draws.whole(new Range(1, others));
      boolean repeats = i > 0 && place != 0 && place == places.get(i - 1);
      places.add(repeats ? place % others + 1 : place);
    }
    return places;
  }

  /** The parameter from the first request on. Each change takes {@code ramp} seconds. */
  Schedule schedule(List<Integer> places, double from, double ramp, double step) {
    List<Schedule.Point> points = new ArrayList<>();
    double value = from;
    for (int i = 0; i < places.size(); i++) {
      double time = (double) i * steps * step;
      points.add(new Schedule.Point(time, value));
      value = pool.get(places.get(i)).value();
      points.add(new Schedule.Point(time + ramp, value));
    }
    return new Schedule(points);
  }
}
