package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ngrcfmi.testing.OdePlants.actuator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;

/** Designs with no settings, and grades the Java law in the verdict's trials. */
@SuppressWarnings("deprecation")
@Tag("slow")
class TrackingDesignerTest {
  private static final List<Band> X = List.of(new Band("x", -1, 1));
  private static final TrackingProblem ONE_STATE =
      TrackingProblem.of(List.of("x"), List.of(actuator("u", -4, 4)), X);
  private static final Plant LAG = OdePlants.of((x, u, p) -> new double[] {p * u[0] - x[0]}, 1, 0);
  private static final OdePlants.Equations MASS =
      (x, u, p) -> new double[] {x[1], p * u[0] - 0.2 * x[1] - x[0] * x[0] * x[0]};

  private record Graded(TrackingDesign design, Verdict verdict, List<Episode> episodes) {}

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, 1})
  void holdsStableIntegratingAndUnstablePlants(double pole) {
    Plant plant = OdePlants.of((x, u, p) -> new double[] {pole * x[0] + p * u[0]}, 1, 0.01);

    assertThat(graded(ONE_STATE, plant).verdict().advice()).isEmpty();
  }

  @Test
  void theStepFollowsThePlantsTimeScale() {
    Plant slow = OdePlants.of((x, u, p) -> new double[] {(p * u[0] - x[0]) / 1000}, 1, 0);

    assertThat(graded(ONE_STATE, slow).design().step() / graded(ONE_STATE, LAG).design().step())
        .isBetween(400.0, 2500.0);
  }

  @Test
  void tapsStandInForAHiddenState() {
    Graded graded = graded(ONE_STATE, OdePlants.of(MASS, 1, 0, 0));

    assertThat(graded.verdict().advice()).isEmpty();
    assertThat(graded.design().twin().taps()).isGreaterThan(1);
  }

  @Test
  void holdsTwoCoupledSetPointsUnderAMeasuredDisturbance() {
    var problem =
        TrackingProblem.of(
                List.of("x", "y"),
                List.of(actuator("u", -4, 4), actuator("v", -4, 4)),
                List.of(new Band("x", -1, 1), new Band("y", -1, 1)))
            .withDisturbances(
                List.of(new TrackingProblem.Disturbance(new Band("d", -0.5, 0.5), 0)));
    OdePlants.Equations coupled =
        (x, u, p) ->
            new double[] {p * u[0] + 0.6 * u[1] - x[0] + u[2], u[1] - x[1] + x[0] * x[1] / 4};

    assertThat(graded(problem, OdePlants.of(coupled, 2, 0, 0)).verdict().advice()).isEmpty();
  }

  @Test
  void keepsASoftBoundThatItWouldOtherwisePass() {
    var free = TrackingProblem.of(List.of("x", "v"), List.of(actuator("u", -4, 4)), X);
    Plant plant = OdePlants.of(MASS, 2, 0, 0);
    Graded kept = graded(free.withKeep(List.of(new Band("v", -0.5, 0.5))), plant);

    assertThat(kept.verdict().advice()).isEmpty();
    assertThat(largest(kept, 1)).isLessThan(0.51);
    assertThat(largest(graded(free, plant), 1)).isGreaterThan(1);
  }

  @Test
  void holdsUnderNoiseAndWithinARate() {
    var problem =
        TrackingProblem.of(List.of("x"), List.of(new Actuator("u", 0, 0, -4, 4, 2)), X)
            .withSensors(List.of(new Sensor("x", 0.01)));
    Graded graded = graded(problem, LAG);

    assertThat(graded.verdict().advice()).isEmpty();
    for (int trial = 0; trial < graded.episodes().size(); trial++) {
      Series rows = graded.episodes().get(trial).rows();
      // After a handover, the commands are another controller's.
      boolean handedOver = graded.verdict().grades().get(trial).upset() == Upset.HANDOVER;
      long own =
          Arrays.stream(rows.column(Columns.of(problem).hold()))
              .filter(hold -> !handedOver || hold < 5)
              .count();
      double[] commands = rows.slice(0, (int) own).column(Columns.of(problem).commands());
      assertThat(
              IntStream.range(1, commands.length)
                  .mapToDouble(i -> Math.abs(commands[i] - commands[i - 1]))
                  .max()
                  .orElseThrow())
          .isLessThanOrEqualTo(2 * graded.design().step() * (1 + 1e-12));
    }
  }

  @Test
  void tuningMeetsRequirementsThatItWouldOtherwiseMiss() {
    var free = ONE_STATE.withSensors(List.of(new Sensor("x", 0.004)));
    Verdict loose = graded(free, LAG).verdict();
    double travel =
        loose.grades().stream()
            .mapToDouble(grade -> grade.totals().travel().get(0))
            .max()
            .orElseThrow();
    assertThat(loose.grades())
        .anyMatch(grade -> grade.worst(free, Requirement.Kind.OVERSHOOT, "x") > 0.005);
    var strict =
        free.toBuilder()
            .requirements(
                List.of(
                    new Requirement(Requirement.Kind.TRAVEL, "u", travel / 2),
                    new Requirement(Requirement.Kind.OVERSHOOT, "x", 0.005)))
            .build();
    assertThat(graded(strict, LAG).verdict().advice()).isEmpty();
  }

  /**
   * Both push alike, so the least cost leaves the dear one at its min wherever the other is enough.
   */
  @Test
  void aSpareActuatorThatCostsIsLeftAtItsMin() {
    var problem =
        TrackingProblem.of(
                List.of("x"), List.of(actuator("free", -4, 4), actuator("dear", -1, 1)), X)
            .toBuilder()
            .operation(Operation.STEADY.minimising(List.of("dear")))
            .build();
    Graded graded =
        graded(problem, OdePlants.of((x, u, p) -> new double[] {p * u[0] + u[1] - x[0]}, 1, 0));
    assertThat(graded.verdict().advice()).isEmpty();
    assertThat(graded.verdict().grades()).allMatch(grade -> grade.usage().cost() < -0.8);
  }

  /** The first actuator acts mostly on the second signal, and against it. */
  @Test
  void aPidOnTwoLagsIsPairedHeldToItsMarginAndAboutAsGood() {
    var problem =
        TrackingProblem.of(
            List.of("x", "y"),
            List.of(actuator("u", -4, 4), actuator("v", -4, 4)),
            List.of(new Band("x", -1, 1), new Band("y", -1, 1)));
    Plant plant =
        OdePlants.of(
            (x, u, p) -> new double[] {p * u[1] + 0.1 * u[0] - x[0], -u[0] - x[1]}, 2, 0, 0);
    Graded graded = graded(problem, plant);
    Baseline baseline =
        Baseline.of(
                graded.design(),
                graded.verdict(),
                null,
                (pid, trials) ->
                    trials.stream()
                        .map(
                            trial ->
                                trial.episode(
                                    problem, plant, pid.on(problem, graded.design().step())))
                        .toList())
            .orElseThrow();
    assertThat(baseline.loops())
        .extracting(loop -> loop.signal() + loop.actuator() + Math.signum(loop.gain()))
        .containsExactly("xv1.0", "yu-1.0");
    assertThat(baseline.pid().sensitivity()).isBetween(1.2, 2.0);
    assertThat(baseline.pid().error() / baseline.controller().error()).isBetween(0.8, 1.2);
  }

  @Test
  void setPointsOutOfReachFailWithTheirCause() {
    var weak = TrackingProblem.of(List.of("x"), List.of(actuator("u", -4, 0.5)), X);
    Verdict verdict = graded(weak, LAG).verdict();

    assertThat(verdict.passed()).isFalse();
    assertThat(String.join(" ", verdict.advice()))
        .contains("u at its max of 0.5", "Narrow the range");
  }

  @Test
  void theSameSeedGivesTheSameController() {
    assertThat(graded(ONE_STATE, LAG).design().resource())
        .isEqualTo(graded(ONE_STATE, LAG).design().resource());
  }

  private static double largest(Graded graded, int signal) {
    return graded.episodes().stream()
        .flatMapToDouble(episode -> Arrays.stream(episode.rows().column(signal)))
        .map(Math::abs)
        .max()
        .orElseThrow();
  }

  private static Graded graded(TrackingProblem problem, Plant plant) {
    Testbed testbed = Testbed.of(problem, plant);
    TrackingDesigner.Result result =
        TrackingDesigner.design(
            testbed, TrackingSettings.DEFAULT.withParameters(OdePlants.PARAMETER), stage -> {});
    List<Trial> trials = IntStream.range(0, 12).mapToObj(result.campaign()::verdict).toList();
    List<Episode> episodes = testbed.control(List.of(result.design()), trials);
    List<Grade> grades =
        IntStream.range(0, trials.size())
            .mapToObj(i -> Grade.of(result.design(), trials.get(i), episodes.get(i)))
            .toList();
    return new Graded(
        result.design(),
        Verdict.of(
            result.campaign(),
            grades,
            new Rig(
                problem,
                result.design().keepScales(),
                (some, each) -> testbed.control(List.of(result.design()), some).forEach(each))),
        episodes);
  }
}
