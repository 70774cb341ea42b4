package org.ngrcfmi.app.transition.trial;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.transition.trial.Sequences.Destination;
import org.ngrcfmi.plan.Arrival;

/** Splits trials into the stretches that each have one target, and traces each target once. */
final class Legs {
  /**
   * The rows from {@code begin} up to {@code end}.
   *
   * @param request null for the one transition of a goal without a range
   */
  record Leg(int begin, int end, Arrival arrival, @Nullable Destination request) {}

  private final TrialSetup setup;
  private final Map<Integer, Arrival> arrivals = new HashMap<>();

  Legs(TrialSetup setup) {
    this.setup = setup;
  }

  /** A trial's leg of that number, counted from 0. The last has no end. */
  Leg get(int trial, int number) {
    int warmUp = setup.warmUp(trial);
    Sequences sequences = setup.sequences();
    if (sequences == null) {
      Arrival only = arrivals.computeIfAbsent(0, unused -> setup.arrival(setup.target()));
      return new Leg(warmUp, Integer.MAX_VALUE, only, null);
    }
    List<Integer> places = setup.requests(trial);
    Destination request = sequences.pool().get(places.get(number));
    int begin = warmUp + number * sequences.steps();
    return new Leg(
        begin,
        number + 1 == places.size() ? Integer.MAX_VALUE : begin + sequences.steps(),
        arrivals.computeIfAbsent(places.get(number), unused -> setup.arrival(request.runs())),
        request);
  }
}
