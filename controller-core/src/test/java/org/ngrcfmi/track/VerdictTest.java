package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.ngrcfmi.testing.OdePlants.actuator;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.Requirement.Kind;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Controller;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.LoadProbe;
import org.ngrcfmi.track.trial.Pace;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Sound and spoiled loops of a plain PID on small plants, whose right verdicts are known from their
 * equations.
 */
@SuppressWarnings("deprecation")
class VerdictTest {
  private static final double STEP = 0.05;
  private static final TrackingProblem LAG =
      TrackingProblem.of(
          List.of("x", "z"), List.of(actuator("u", -2, 2)), List.of(new Band("x", -1, 1)));
  private static final Plant SOUND = plant((x, u, p) -> new double[] {p * u[0] - x[0], -x[1], 1});

  private Controller.Source controller = pid(LAG, 4, 1, 1);
  private Pace pace = Pace.UNKNOWN;
  private boolean upsets;

  @Test
  void aSoundLoopPassesWithNothingToSay() {
    Verdict verdict = verdict(LAG, SOUND);
    assertThat(verdict.sentence())
        .startsWith("Passed: all 6")
        .contains("x within 0.02 (1% of the range)");
    assertThat(verdict.advice()).isEmpty();
    assertThat(verdict.warnings()).isEmpty();
  }

  @Test
  void pulsesBetweenCalmStretchesFail() {
    Verdict verdict =
        verdict(
            LAG,
            plant(
                (x, u, p) ->
                    new double[] {p * u[0] - x[0] + (x[2] % 20 > 19.5 ? 0.5 : 0), -x[1], 1}));
    assertThat(verdict.passes()).isZero();
    assertThat(verdict.requirements())
        .singleElement()
        .satisfies(one -> assertThat(one.worst()).isGreaterThan(0.06));
    assertThat(verdict.advice().get(0)).contains("also happens on the unchanged plant");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 0.02, 3})
  void aSignalThatGrowsFailsByName(double rate) {
    Verdict verdict =
        verdict(LAG, plant((x, u, p) -> new double[] {p * u[0] - x[0], rate * (x[1] + x[0]), 1}));
    assertThat(verdict.passed()).isFalse();
    assertThat(verdict.advice().get(0)).contains("z was still diverging");
  }

  @Test
  void anUnseenGrowthShowsInTheCommand() {
    Verdict verdict =
        verdict(LAG, plant((x, u, p) -> new double[] {p * u[0] - x[0] + 1e-4 * x[2], -x[1], 1}));
    assertThat(verdict.advice().get(0)).contains("u was still diverging");
  }

  @Test
  void aSlowDecayPassesAndASteadyRampIsOnlyReportedUnlessItHasABound() {
    assertThat(
            verdict(
                    LAG,
                    plant(
                        (x, u, p) ->
                            new double[] {p * u[0] - x[0] + 0.3 * x[1], (x[0] - x[1]) / 300, 1}))
                .passed())
        .isTrue();
    Plant angle = plant((x, u, p) -> new double[] {p * u[0] - x[0], x[0], 1});
    Verdict free = verdict(LAG, angle);
    assertThat(free.passed()).isTrue();
    assertThat(free.warnings()).singleElement().asString().startsWith("z keeps moving");
    assertThat(verdict(LAG.withKeep(List.of(new Band("z", -2000, 2000))), angle).advice().get(0))
        .contains("z was still diverging");
  }

  @Test
  void oneHoldOutlastsTheSlowestMotion() {
    pace = Pace.UNKNOWN.withMotion(2000);
    assertThat(verdict(LAG, SOUND).grades().get(0).totals().samples()).contains(10_000);
  }

  @ParameterizedTest
  @CsvSource({"1.001, 100, false", "0.999, 100, false", "5, 0, true"})
  void aBoundCountsFromTheStartWithTimeToGetInside(double start, double kick, boolean passes) {
    Plant plant =
        OdePlants.of(
            (x, u, p) -> new double[] {p * u[0] - x[0], kick * Math.exp(-5 * x[2]) - 3 * x[1], 1},
            2,
            0,
            start,
            0);
    assertThat(
            verdict(LAG.withKeep(List.of(new Band("z", Double.NEGATIVE_INFINITY, 1))), plant)
                .passed())
        .isEqualTo(passes);
  }

  @Test
  void aFaultWithNoCauseFails() {
    Controller.Source sound = controller;
    controller =
        delayed -> {
          Controller own = sound.start(delayed);
          var samples = new AtomicInteger();
          return (inputs, commands) ->
              own.step(inputs, commands) + (samples.incrementAndGet() == 50 ? 1 : 0);
        };
    assertThat(verdict(LAG, SOUND).grades()).allMatch(grade -> grade.label().equals("fault"));
  }

  @Test
  void grossOvershootAndChatterWarnUnlessTheyHaveLimits() {
    TrackingProblem noisy =
        LAG.toBuilder()
            .actuators(List.of(actuator("u", -20, 20)))
            .sensors(List.of(new Sensor("x", 0.002)))
            .build();
    controller = pid(noisy, 3, 0.1, 1);
    assertThat(verdict(noisy, SOUND).warnings())
        .singleElement()
        .asString()
        .startsWith("x overshoots");
    noisy = LAG.withSensors(List.of(new Sensor("x", 0.02)));
    controller = pid(noisy, 4, 1, 1);
    Verdict verdict = verdict(noisy, SOUND);
    assertThat(verdict.sentence())
        .startsWith("Passed")
        .contains("within 0.1 (what the noise leaves possible)");
    assertThat(verdict.warnings()).singleElement().asString().startsWith("u chatters");
    assertThat(verdict(requiring(noisy, new Requirement(Kind.TRAVEL, "u", 9)), SOUND).warnings())
        .isEmpty();
  }

  /** The second PID starts with an empty integral. */
  @Test
  void aGrossBumpAtAHandoverWarns() {
    controller = pid(LAG, 1, 1, 1);
    upsets = true;
    assertThat(verdict(LAG, SOUND).warnings())
        .anyMatch(warning -> warning.startsWith("a handover under load"));
  }

  @Test
  void noiseExcusesNoSteadyError() {
    TrackingProblem noisy = LAG.withSensors(List.of(new Sensor("x", 0.02)));
    Controller.Source sound = pid(noisy, 2, 1, 1);
    controller =
        delayed -> {
          Controller own = sound.start(delayed);
          return (inputs, commands) ->
              own.step(new double[] {inputs[0] + 0.05, inputs[1]}, commands);
        };
    assertThat(verdict(noisy, SOUND).passes()).isZero();
  }

  @Test
  void eachRequirementStandsBesideItsWorstFigure() {
    TrackingProblem problem =
        requiring(
            LAG,
            new Requirement(Kind.TOLERANCE, "x", 0.05),
            new Requirement(Kind.OVERSHOOT, "x", 0.2),
            new Requirement(Kind.SETTLING, "x", 0.3),
            new Requirement(Kind.TRAVEL, "u", 5));
    Verdict verdict = verdict(problem, SOUND);
    assertThat(verdict.requirements())
        .extracting(Attainment::met)
        .containsExactly(true, true, false, true);
    assertThat(verdict.sentence()).contains("not met: settling of x)");
    assertThat(verdict.advice())
        .singleElement()
        .asString()
        .containsPattern("u at its m(ax|in) of -?2; held there all the way, x needs");
  }

  /** Under a PI whose zero cancels the lag, the error decays as exp(−K t). */
  @Test
  void theSettlingTimeIsThatOfTheEquations() {
    controller = pid(LAG, 0.5, 1, 1);
    Grade.Response first =
        verdict(LAG, plant((x, u, p) -> new double[] {u[0] - x[0], -x[1], 1}))
            .grades()
            .get(1)
            .responses()
            .get(0);
    assertThat(first.settlingTime())
        .isCloseTo(Math.log(Math.abs(first.setPoint()) / 0.02) / 0.5, withinPercentage(5));
  }

  @Test
  void aDisturbanceThatPutsSetPointsOutOfReachIsThePlantsLimit() {
    TrackingProblem sunny =
        LAG.withDisturbances(List.of(new TrackingProblem.Disturbance(new Band("sun", 0, 2.5), 0)));
    controller = pid(sunny, 4, 1, 1);
    Verdict verdict =
        verdict(sunny, plant((x, u, p) -> new double[] {p * u[0] - x[0] + u[1], -x[1], 1}));
    assertThat(verdict.sentence()).startsWith("Passed").contains("wherever the plant could reach");
    assertThat(verdict.advice())
        .singleElement()
        .asString()
        .contains(
            "can be held from",
            "u at its min of -2",
            "with sun held at 0",
            "no fault of the controller")
        .doesNotContain("without p");
    for (Grade grade : verdict.grades()) {
      for (Grade.Response response :
          grade.responses().stream().filter(Grade.Response::excused).toList()) {
        Trial.Hold hold = grade.trial().holds().get(response.hold());
        double command = -2 + Math.max(0, hold.loads().get(0));
        assertThat(response.reach().level())
            .isCloseTo(
                grade.trial().conditions().values().get("p") * command + hold.disturbances().get(0),
                within(0.005));
      }
    }
  }

  @Test
  void aRangeThatTheUnchangedPlantCannotHoldFailsWithTheRangeThatItCan() {
    Verdict verdict =
        verdict(LAG, plant((x, u, p) -> new double[] {0.3 * p * u[0] - x[0], -x[1], 1}));
    assertThat(verdict.passed()).isFalse();
    assertThat(String.join(" ", verdict.advice()))
        .containsPattern("held from -0.5\\d* to 0.5")
        .contains("Even the unchanged plant");
  }

  /**
   * The gain changes its sign in the one, and falls beyond u = 1 in the other. Both saturate, short
   * of what they could reach.
   */
  @Test
  void aCommandOnTheWrongLimitExcusesNothing() {
    List<OdePlants.Equations> spoiled =
        List.of(
            (x, u, p) -> new double[] {(p < 1 ? -0.3 : 1) * u[0] - x[0], -x[1], 1},
            (x, u, p) ->
                new double[] {(p < 1 ? 1.1 * Math.sin(1.3 * u[0]) : u[0]) - x[0], -x[1], 1});
    for (OdePlants.Equations equations : spoiled) {
      Verdict verdict = verdict(LAG, plant(equations));
      assertThat(verdict.grades().stream().flatMap(grade -> grade.responses().stream()))
          .anyMatch(one -> !one.met() && !one.limits().isEmpty())
          .noneMatch(Grade.Response::excused);
      assertThat(verdict.advice().get(0)).contains("cured without p -10%");
    }
  }

  @Test
  void movingLoadsWidenTheDefaultToleranceButNotAStatedOne() {
    TrackingProblem loaded =
        LAG.toBuilder()
            .loads(
                List.of(
                    new TrackingProblem.Load(
                        new Band("draw", -0.7, 0.7), 0, Double.POSITIVE_INFINITY)))
            .build();
    Plant plant = plant((x, u, p) -> new double[] {p * u[0] - x[0] - u[1], -x[1], 1});
    pace = LoadProbe.pace(Testbed.of(loaded, plant), new Plant.Conditions(STEP, 1, Map.of()), 0);
    // A ramp of 0.14 per second into a lag, after 0.8 s.
    assertThat(2 * pace.loadErrors().get(0))
        .isCloseTo(0.14 * (0.8 - 1 + Math.exp(-0.8)), withinPercentage(10));
    assertThat(verdict(loaded, plant).sentence())
        .startsWith("Passed")
        .contains("what moving loads leave possible");
    assertThat(
            verdict(requiring(loaded, new Requirement(Kind.TOLERANCE, "x", 0.02)), plant)
                .advice()
                .get(0))
        .contains("while the loads moved", "cured with draw held at 0");
  }

  @Test
  void aHoldThatTheUserGivesIsCapped() {
    var campaign =
        new Campaign(
            LAG,
            new Plant.Conditions(1e-6, 1, Map.of()),
            List.of(),
            List.of(),
            TrackingSettings.DEFAULT.masters(),
            1e9,
            1);
    assertThat(campaign.verdict(2).holds()).allMatch(hold -> hold.longest() == Campaign.MAX_HOLD);
  }

  private Verdict verdict(TrackingProblem problem, Plant plant) {
    Campaign campaign =
        TrackingSettings.DEFAULT
            .campaign(problem, new Plant.Conditions(STEP, 1, Map.of()), OdePlants.PARAMETER)
            .inService(pace)
            .withUpsets(upsets);
    var rig =
        new Rig(
            problem,
            Collections.nCopies(problem.keep().size(), 1.0),
            (trials, episodes) ->
                trials.forEach(
                    trial -> episodes.accept(trial.episode(problem, plant, controller))));
    return Verdict.of(
        campaign, rig.grade(IntStream.range(0, 6).mapToObj(campaign::verdict).toList()), rig);
  }

  /** The states are x, z and the time. */
  private static Plant plant(OdePlants.Equations equations) {
    return OdePlants.of(equations, 2, 0, 0, 0);
  }

  private static Controller.Source pid(
      TrackingProblem problem, double gain, double integralTime, double weight) {
    return new Pid(
            List.of(new Pid.Loop("x", "u", gain, integralTime, 0, STEP, weight, integralTime)))
        .on(problem, STEP);
  }

  private static TrackingProblem requiring(TrackingProblem problem, Requirement... requirements) {
    return problem.toBuilder().requirements(List.of(requirements)).build();
  }
}
