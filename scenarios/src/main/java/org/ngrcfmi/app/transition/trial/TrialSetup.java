package org.ngrcfmi.app.transition.trial;

import java.util.List;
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

/**
 * All that a worker needs to run and grade trials. Trial i starts alike with and without control.
 *
 * @param target settled runs on the motion at which trials should arrive
 * @param usual each signal's spread in training
 * @param switchable whether the parameter can change during a run. If not, a trial without control
 *     starts at the target value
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
    return new TrialSetup(plant, trials, seed, goal, target, usual, switchable, other);
  }

  Arrival arrival() {
    return new Arrival(goal, plant.settings().signals(), target, usual);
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
    return gradedSteps() + (controller == null ? 0 : 2 * controller.longestWait() + 2);
  }

  /** How many rows after the plant feels the switch the phase shows it. */
  int phaseLag() {
    return trials.order() == Order.JACOBI ? 0 : 1;
  }
}
