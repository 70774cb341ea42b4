package org.ngrcfmi.app.transition.trial;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.app.scenario.TrialSettings;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Arrival;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.twin.Schedule;

/**
 * All that a worker needs to run and grade trials. Trial i starts alike with and without control.
 *
 * @param target settled runs on the motion at which trials should arrive
 * @param usual each signal's spread in training
 * @param switchable whether the parameter can change during a run. If not, a trial without control
 *     starts at the target value
 * @param sequences null unless the goal has a range
 * @param controller null for trials without control
 */
public record TrialSetup(
    TransitionPlant plant,
    TrialSettings trials,
    int seed,
    Goal goal,
    List<Series> target,
    List<Spread> usual,
    boolean switchable,
    @Nullable Sequences sequences,
    @Nullable Controller controller) {

  /**
   * An exported controller.
   *
   * @param scales of each actuator, which loads are shares of
   * @param longestWait the most steps from enabling to the switch that its design expects
   */
  public record Controller(
      String file,
      List<ControlSettings.Sensor> sensors,
      List<Actuator> actuators,
      List<Double> scales,
      int longestWait) {

    boolean noisy() {
      return sensors.stream().anyMatch(sensor -> sensor.noise() > 0);
    }
  }

  public TrialSetup with(Controller other) {
    return new TrialSetup(plant, trials, seed, goal, target, usual, switchable, sequences, other);
  }

  /** With no more than so many requests in a trial. */
  TrialSetup shortened(int requests) {
    Sequences fewer = sequences == null ? null : sequences.atMost(requests);
    return new TrialSetup(plant, trials, seed, goal, target, usual, switchable, fewer, controller);
  }

  /** With the controller enabled from the first sample. */
  TrialSetup atOnce() {
    var none =
        new TrialSettings(
            trials.count(),
            trials.steps(),
            trials.requests(),
            new Range(0, 0),
            trials.startRanges(),
            trials.startValues(),
            trials.order(),
            trials.outputDelay());
    return new TrialSetup(
        plant, none, seed, goal, target, usual, switchable, sequences, controller);
  }

  Arrival arrival(List<Series> runs) {
    return new Arrival(goal, plant.settings().signals(), runs, usual);
  }

  /**
   * A trial's requests, as places in the pool. A plant that nothing can move takes only the first.
   */
  List<Integer> requests(int trial) {
    List<Integer> all = sequences == null ? List.of() : sequences.of(seed, trial);
    return controller != null || switchable || all.isEmpty() ? all : all.subList(0, 1);
  }

  /** The parameter without control, and with it the request. Time 0 is the end of the warm-up. */
  Schedule schedule(int trial) {
    Schedule planned = goal.schedule();
    return sequences == null
        ? planned
        : sequences.schedule(
            requests(trial),
            planned.first(),
            controller == null ? planned.end() : 0,
            plant.settings().step());
  }

  /** A trial's start values. */
  Map<String, Object> start(Draws draws, Change change) {
    Map<String, Object> start = new LinkedHashMap<>(trials.startValues());
    start.putAll(draws.within(trials.startRanges()));
    start.putAll(change.values());
    return start;
  }

  int warmUp(int trial) {
    return new Draws(seed, Draws.Purpose.TRIAL, trial).whole(warmUp());
  }

  /** Steps before the controller is enabled, or the parameter is switched. */
  Range warmUp() {
    if (controller == null && !switchable) {
      return new Range(0, 0);
    }
    double lacking = Math.max(0, goal.margin() - trials.warmUp().min());
    return new Range(trials.warmUp().min() + lacking, trials.warmUp().max() + lacking);
  }

  /** Steps that are graded after the switch. */
  int gradedSteps() {
    return (int) Math.ceil(goal.schedule().end() / plant.settings().step()) + trials.steps();
  }

  /** Steps after the warm-up. A controller that loses the plant once gets time for a second try. */
  int stepsAfterWarmUp() {
    if (sequences != null) {
      return requests(0).size() * sequences.steps();
    }
    return gradedSteps() + (controller == null ? 0 : 2 * controller.longestWait() + 2);
  }

  /** How many rows after the plant feels the switch the phase shows it. */
  int phaseLag() {
    return trials.order() == Order.JACOBI ? 0 : 1;
  }
}
