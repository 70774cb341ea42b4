package org.ngrcfmi.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Plans.Lorenz;
import org.ngrcfmi.plan.Plans.Spring;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.plan.SetPoint;
import org.ngrcfmi.testing.Ode;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

class ControllerDesignTest {
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final Plan STABLE = Plan.search(Spring.TWIN, Spring.goal(0.4, 0));
  private static final Plan UNSTABLE = Plan.search(Spring.TWIN, Spring.goal(0.7, 5));
  private static final ControlSettings PARAMETER = settings(Actuator.unlimited("p", 0));

  private static ControlSettings settings(Actuator... actuators) {
    return ControlSettings.of(List.of(actuators));
  }

  private static ControlSettings excited(String force, int signal) {
    return settings(Actuator.unlimited(force, 0))
        .withExcitation(
            Excitation.record(Spring.ODE, Spring.TWIN, new double[] {0.5, 0, 0.3}, 0.2, signal));
  }

  private static ControllerDesign design(Plan plan, ControlSettings settings) {
    return ControllerDesign.of(Spring.TWIN, plan, settings);
  }

  private static ClosedLoop loop(Plan plan, ControlSettings settings) {
    return new ClosedLoop(design(plan, settings), Spring.ODE, 0, new double[3]);
  }

  @Test
  void feedbackIsTheDefaultAndTheSwitchIsCalledOpenLoop() {
    ControllerDesign chosen = design(Plan.search(Spring.TWIN, held(0.4)), PARAMETER);
    assertThat(chosen.law()).isEqualTo(Law.LQR);
    assertThat(chosen.reasons()).anyMatch(r -> r.contains("On changed twins, 6 of 6"));
    assertThat(design(STABLE, PARAMETER.withLaw(Law.SWITCH)).reasons())
        .anyMatch(r -> r.contains("open loop"));
  }

  @Test
  void aHeldSignalHasNoOffsetOnAChangedPlantUnderLoad() {
    for (double position : new double[] {0.4, 0.7}) {
      for (List<Sensor> sensors : List.of(List.<Sensor>of(), List.of(new Sensor("x", 0)))) {
        var loop =
            new ClosedLoop(
                design(Plan.search(Spring.TWIN, held(position)), PARAMETER.withSensors(sensors)),
                (x, p) ->
                    Spring.ODE.derivative(new double[] {1.1 * x[0], x[1], x[2]}, 0.9 * p + 0.02),
                0,
                new double[3]);
        loop.run(3000);
        assertThat(loop.law.phase()).isEqualTo(Phase.HOLDING);
        assertThat(loop.state[0]).isCloseTo(position, within(1e-6));
      }
    }
  }

  @Test
  void aLimitWindsNothingUp() {
    double[] load = {-0.08};
    var loop =
        new ClosedLoop(
            design(
                Plan.search(Spring.TWIN, held(0.4)),
                settings(new Actuator("p", 0, 0, -1, 0.4, FAR))),
            (x, p) -> Spring.ODE.derivative(x, p + load[0]),
            0,
            new double[3]);
    loop.run(20_000);
    assertThat(loop.law.command()).containsExactly(0.4);
    load[0] = 0;
    assertThat(loop.run(600).states().get(599, 0)).isCloseTo(0.4, within(1e-3));
  }

  @Test
  void anUnstablePlantIsHeldThroughAShortGapInItsMeasurements() {
    ClosedLoop loop = loop(UNSTABLE, PARAMETER);
    loop.afterSwitch(1500);
    loop.noise = Double.NaN;
    loop.run(10);
    loop.noise = 0;
    loop.run(200);
    assertThat(loop.law.phase()).isEqualTo(Phase.HOLDING);
    assertThat(loop.state[0]).isCloseTo(0.7, within(2e-3));
    loop.noise = Double.NaN;
    loop.run(11);
    assertThat(loop.law.phase()).isEqualTo(Phase.FAULT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void integratingAndUnstablePlantsTakeASetPoint(double growth) {
    Ode ode = (x, p) -> new double[] {growth * x[0] + p};
    Twin twin =
        Twin.train(
            ode.recordings(List.of("y"), new double[] {0.01}, 0.05, 40, -0.2, 0, 0.2),
            new FeatureMap.Joint(1, 1, 1, 0),
            1e-12);
    SetPoint rest = SetPoint.of(twin, "y", 1, Map.of());
    var goal =
        new Goal(
            Schedule.step(0, rest.parameter()),
            List.of(new Objective.FastestSettling(20)),
            "y",
            Map.of(),
            rest.state(),
            Goal.Search.DEFAULT,
            "y");
    ControllerDesign design = ControllerDesign.of(twin, Plan.search(twin, goal), PARAMETER);
    var loop =
        new ClosedLoop(design, (x, p) -> ode.derivative(x, 1.1 * p + 0.02), 0, new double[] {0.01});
    loop.run(1500);

    assertThat(design.isUrgent()).isEqualTo(growth > 0);
    assertThat(loop.state[0]).isCloseTo(1, within(1e-6));
  }

  private static Goal held(double position) {
    Goal g = Spring.goal(position, 5);
    return new Goal(
        g.schedule(), g.objectives(), g.observe(), g.inputs(), g.setPoint(), g.search(), "x");
  }

  @Test
  void anUnstableSetPointIsHeldByTheParameterOrByOneLearnedForce() {
    for (ControlSettings settings : List.of(PARAMETER, excited("F_v", 1))) {
      ClosedLoop loop = loop(UNSTABLE, settings);
      loop.afterSwitch(3000);
      assertThat(loop.state).containsExactly(new double[] {0.7, 0, 0}, within(2e-3));
    }
  }

  @Test
  void theFilterMakesUpForASteadyLoadThatTheTwinNeverSaw() {
    ControlSettings positionOnly = PARAMETER.withSensors(List.of(new Sensor("x", 0)));
    var loop =
        new ClosedLoop(
            design(UNSTABLE, positionOnly),
            (x, p) -> Spring.ODE.derivative(x, p + 0.01),
            0,
            new double[3]);
    loop.run(3000);
    assertThat(loop.state[0]).isCloseTo(0.7, within(1e-4));
    assertThat(loop.law.command()[0]).isCloseTo(0.357 - 0.01, within(1e-4));
  }

  @Test
  void aChaoticTargetIsReachedFromEitherMirrorOrbit() {
    var forces = Stream.of("F_x", "F_y", "F_z").map(f -> Actuator.unlimited(f, 0)).toList();
    var design = ControllerDesign.of(Lorenz.TWIN, Lorenz.PLAN, ControlSettings.of(forces));
    for (Route route : Lorenz.PLAN.routes()) {
      var loop = new ClosedLoop(design, Lorenz.ODE, 100.5, route.states().row(77));
      ClosedLoop.Trace trace = loop.afterSwitch(4000);
      assertThat(trace.references().get(500, 0))
          .isCloseTo(route.states().get(route.switchRow() + 501, 0), within(1.5));
      assertThat(trace.error(2)).isLessThan(1e-3 * Lorenz.PLAN.scale().get(2));
    }
  }

  @Test
  void anActuatorThatCannotMoveThePlantIsRefused() {
    assertThatThrownBy(() -> design(UNSTABLE, excited("F_z", 2)))
        .isInstanceOf(GoalNotMetException.class)
        .hasMessageContainingAll("[F_z] cannot hold the target", "Add actuators");
    assertThatThrownBy(() -> design(UNSTABLE, PARAMETER.withLaw(Law.SWITCH)))
        .isInstanceOf(GoalNotMetException.class);
  }

  @Test
  void planningRespectsRangesAndRates() {
    ControlSettings slow = settings(new Actuator("p", 0, 0, -1, 1, 0.02));
    ControlSettings weak = settings(new Actuator("p", 0, 0, -0.2, 0.2, FAR));
    assertThat(planWithin(slow, Spring.goal(0.4, 20)).routes()).hasSize(1);
    for (ControlSettings settings : List.of(slow, weak)) {
      assertThatThrownBy(() -> planWithin(settings, Spring.goal(0.4, 0)))
          .isInstanceOf(GoalNotMetException.class)
          .hasMessageContainingAll("exceeded the actuators' limits", "Widen");
    }
  }

  private static Plan planWithin(ControlSettings settings, Goal goal) {
    return Plan.search(
        Spring.TWIN, goal, ControllerDesign.withinLimits(Spring.TWIN, goal, settings));
  }

  @Test
  void theLawKeepsToItsLimitsWhenThePlantIsKnocked() {
    var limited = new Actuator("p", 0, 0, -0.1, 0.36, 0.2);
    ClosedLoop loop =
        loop(Plan.search(Spring.TWIN, Spring.goal(0.4, 5)), settings(limited).withLaw(Law.LQR));
    loop.afterSwitch(1000);
    loop.state[0] -= 0.04;
    loop.run(1000);

    double fastest = 0;
    for (int i = 1; i < loop.commands.size(); i++) {
      fastest = Math.max(fastest, Math.abs(loop.commands.get(i)[0] - loop.commands.get(i - 1)[0]));
    }
    assertThat(fastest).isCloseTo(0.2 * 0.05, within(1e-12));
    assertThat(loop.commands.stream().mapToDouble(u -> u[0]).max()).hasValue(0.36);
    assertThat(loop.state[0]).isCloseTo(0.4, within(1e-3));
  }

  @Test
  void aFaultGoesToTheSafeValueAndLastsUntilTheControllerIsDisabled() {
    ClosedLoop loop = loop(STABLE, settings(new Actuator("p", 0, -0.05, -FAR, FAR, FAR)));
    for (double wild : new double[] {50, Double.NaN}) {
      loop.afterSwitch(500);
      loop.state[2] = wild;
      loop.run(1);
      loop.state = new double[3];
      loop.run(50);
      assertThat(loop.law.phase()).isEqualTo(Phase.FAULT);
      assertThat(loop.law.command()).containsExactly(-0.05);

      loop.enabled = false;
      loop.run(400);
      assertThat(loop.law.phase()).isEqualTo(Phase.IDLE);
      assertThat(loop.law.command()).containsExactly(0);
      loop.enabled = true;
    }
  }

  @Test
  void aStuckActuatorIsAFaultEvenBehindAFilter() {
    ControlSettings lqr = PARAMETER.withLaw(Law.LQR);
    for (ControlSettings settings : List.of(lqr, lqr.withSensors(List.of(new Sensor("x", 0.05))))) {
      ClosedLoop loop = loop(STABLE, settings);
      loop.afterSwitch(500);
      assertThat(loop.law.phase()).isEqualTo(Phase.HOLDING);
      loop.stuck = true;
      loop.run(100);
      assertThat(loop.law.phase()).isEqualTo(Phase.FAULT);
    }
  }

  @Test
  void aPlantThatIsNotOnItsInitialOrbitIsFetchedByFeedbackAndIsAFaultWithout() {
    Ode loaded = (x, p) -> Spring.ODE.derivative(x, p + 0.1);
    var fetched =
        new ClosedLoop(
            design(Plan.search(Spring.TWIN, held(0.4)), PARAMETER),
            loaded,
            0,
            new double[] {0.1, 0, 0});
    fetched.run(1500);
    assertThat(fetched.state[0]).isCloseTo(0.4, within(1e-4));

    var open =
        new ClosedLoop(
            design(STABLE, PARAMETER.withLaw(Law.SWITCH)), loaded, 0, new double[] {0.1, 0, 0});
    open.run(6000);
    assertThat(open.law.phase()).isEqualTo(Phase.FAULT);
    assertThat(open.commands).allMatch(u -> u[0] == 0);
  }

  @Test
  void theSwitchNeedsNoKnowledgeOfOtherActuators() {
    ControlSettings both = settings(Actuator.unlimited("p", 0), Actuator.unlimited("F_v", 0));
    ClosedLoop loop = loop(STABLE, both.withLaw(Law.SWITCH));
    loop.afterSwitch(1000);
    assertThat(loop.state[0]).isCloseTo(0.4, within(1e-3));
  }

  @Test
  void settingsThatDoNotFitAreNamed() {
    ControlSettings force = settings(Actuator.unlimited("F_v", 0));
    assertInvalid(force, "effect of the actuators is unknown");
    assertInvalid(PARAMETER.withLaw(Law.FEED_FORWARD), "needs one force for each");
    assertInvalid(excited("F_v", 1).withLaw(Law.SWITCH), "needs the parameter 'p'");
    assertInvalid(PARAMETER.withSensors(List.of(new Sensor("xx", 0))), "'xx'");
    assertInvalid(
        force.withExcitation(Excitation.record(Spring.ODE, Spring.TWIN, new double[3], 0, 1)),
        "'F_v' never moves");
    assertThatThrownBy(() -> design(Lorenz.PLAN, PARAMETER)).hasMessageContaining("another twin");
  }

  private static void assertInvalid(ControlSettings settings, String message) {
    assertThatThrownBy(() -> design(STABLE, settings))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
