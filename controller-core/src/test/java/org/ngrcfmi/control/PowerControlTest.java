package org.ngrcfmi.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ngrcfmi.testing.PowerPlant.FROM;
import static org.ngrcfmi.testing.PowerPlant.ODE;
import static org.ngrcfmi.testing.PowerPlant.SIGNALS;
import static org.ngrcfmi.testing.PowerPlant.STEP;
import static org.ngrcfmi.testing.PowerPlant.TO;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Plans.Power;
import org.ngrcfmi.testing.PowerPlant;

/** Each law on the power plant's true equations, graded against the plant's own target orbit. */
class PowerControlTest {
  private static final int V = 3;
  private static final ControlSettings DEMAND =
      ControlSettings.of(List.of(Actuator.unlimited("p", FROM)));
  private static final ControlSettings FORCES =
      ControlSettings.of(SIGNALS.stream().map(s -> Actuator.unlimited("F_" + s, 0)).toList());
  private static final ControlSettings LEARNED =
      FORCES.withExcitation(
          Excitation.record(ODE, Power.TWIN, PowerPlant.start(), 5e-4, 0, 1, 2, 3));
  private static final Series ORBIT = ODE.run(PowerPlant.start(), FROM, STEP, 4000).tail(1000);
  private static final Attractor TARGET =
      new Attractor(
          List.of(ODE.run(Power.PLAN.routes().get(0).loop().row(0), TO, STEP, 6000).tail(3000)),
          Power.TWIN.coverage().signals());

  private static ControllerDesign design(ControlSettings settings) {
    return ControllerDesign.of(Power.TWIN, Power.PLAN, settings);
  }

  /** Starts spread over the initial orbit, with and without an output delay. */
  private static List<ClosedLoop> loops(ControllerDesign design, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              var loop = new ClosedLoop(design, ODE, FROM, ORBIT.row(37 * i));
              loop.delayed = i % 2 == 0;
              return loop;
            })
        .toList();
  }

  /** The worst voltage error. Each run outlasts the planned loop. */
  private static double assertAllSettle(List<ClosedLoop> loops) {
    double worst = 0;
    for (ClosedLoop loop : loops) {
      ClosedLoop.Trace trace = loop.afterSwitch(3000);
      assertThat(Settling.of(trace.states(), STEP, TARGET, 0.05).seconds()).isLessThan(2);
      assertThat(loop.law.phase()).isEqualTo(Phase.HOLDING);
      worst = Math.max(worst, trace.error(V));
    }
    return worst;
  }

  @Test
  void theMomentOfTheSwitchAloneIsEnough() {
    List<ClosedLoop> loops = loops(design(DEMAND.withLaw(Law.SWITCH)), 20);
    assertAllSettle(loops);
    assertThat(loops.get(0).commands.stream().map(u -> u[0]).distinct()).containsExactly(FROM, TO);
  }

  @Test
  void feedForwardLeavesATenthOfThePlainLawsError() {
    double plain = assertAllSettle(loops(design(FORCES.withLaw(Law.PROPORTIONAL)), 2));
    assertThat(assertAllSettle(loops(design(LEARNED), 2))).isLessThan(plain / 10);
    assertThat(assertAllSettle(loops(design(FORCES), 2))).isLessThan(plain / 5);
  }

  @Test
  void takingHoldIsFarSofterThanUnderThePlainLaw() {
    assertThat(peak(design(LEARNED)))
        .isLessThan(peak(design(FORCES.withLaw(Law.PROPORTIONAL))) / 5);
  }

  private static double peak(ControllerDesign design) {
    List<ClosedLoop> loops = loops(design, 20);
    loops.forEach(loop -> loop.afterSwitch(1));
    return loops.stream()
        .flatMap(loop -> loop.commands.stream())
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .max()
        .orElseThrow();
  }

  @Test
  void oneActuatorAndOneSensorHoldTheOrbit() {
    ControllerDesign design = design(DEMAND.withSensors(List.of(new Sensor("V", 0))));
    assertThat(design.law()).isEqualTo(Law.LQR);
    assertThat(design.filtered()).isTrue();
    assertThat(assertAllSettle(loops(design, 6))).isLessThan(1e-4);
  }

  @Test
  void theFilterHoldsAtANoiseThatCollapsesThePlainLaw() {
    var noisy = SIGNALS.stream().map(signal -> new Sensor(signal, 0.05)).toList();
    for (ClosedLoop loop : loops(design(LEARNED.withSensors(noisy)), 6)) {
      loop.noise = 0.05;
      ClosedLoop.Trace trace = loop.afterSwitch(4000);
      assertThat(Settling.underNoise(trace.states(), STEP, TARGET, 0.05).arrived()).isTrue();
      assertThat(20 * Math.log10(TARGET.scale(V) / trace.error(V))).isGreaterThan(25);
    }
    var unsupervised =
        new ControlSettings(
            FORCES.actuators(), List.of(), noisy, Law.PROPORTIONAL, 10.0, false, 1, false);
    ClosedLoop plain = loops(design(unsupervised), 1).get(0);
    plain.noise = 0.05;
    assertThat(Arrays.stream(plain.run(4000).states().column(V)).anyMatch(v -> v < 0.5)).isTrue();
  }
}
