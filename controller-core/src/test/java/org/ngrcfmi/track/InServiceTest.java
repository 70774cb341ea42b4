package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.control.internal.loop.LinearLoop;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** What a host may do to a running controller, on a plant 10% off its model and under load. */
@SuppressWarnings("deprecation")
class InServiceTest {
  private static final Plant PLANT =
      OdePlants.of((x, u, p) -> new double[] {p * u[0] - x[0] - 0.3 * x[0] * x[0] * x[0]}, 1, 0);
  private static final double SAFE = -0.5;
  private static final DoubleUnaryOperator SOUND = DoubleUnaryOperator.identity();
  private static TrackingDesign design;

  private TrackingController controller = new TrackingController(design.tables());
  private final Plant.Simulation plant =
      PLANT.start(new Plant.Conditions(design.step(), 1, Map.of("p", 1.1)), new double[1]);
  private final double[] x = new double[1];
  private double load = 0.2;

  /** What becomes of the controller's command on its way to the plant. */
  private DoubleUnaryOperator selector = u -> u;

  private DoubleSummaryStatistics seen = new DoubleSummaryStatistics();

  @BeforeAll
  static void design() {
    var problem =
        TrackingProblem.of(
            List.of("x"),
            List.of(new Actuator("u", 0, SAFE, -2, 2, Double.POSITIVE_INFINITY)),
            List.of(new Band("x", -1, 1)));
    TrackingSettings settings = TrackingSettings.DEFAULT.withParameters(OdePlants.PARAMETER);
    design = TrackingDesigner.design(Testbed.of(problem, PLANT), settings, stage -> {}).design();
  }

  @Test
  void thereIsNoSteadyErrorAndTheEstimateIsTheSignal() {
    run(300, 0.7, true, SOUND);

    assertThat(x[0]).isCloseTo(0.7, within(1e-5));
    assertThat(controller.estimates()).containsExactly(new double[] {0.7}, within(1e-5));
    assertThat(controller.fault()).isEqualTo(Fault.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itTakesOverAPlantAtRestWhetherItHasWatchedOrNot(boolean watched) {
    load = 0;
    selector = u -> 0.8;
    run(500, 0, false, SOUND);
    assertThat(controller.phase()).isEqualTo(Phase.IDLE);
    controller = watched ? controller : new TrackingController(design.tables());
    double rest = x[0];
    run(1, rest, true, SOUND);
    selector = u -> u;

    assertThat(run(100, rest, true, SOUND)).allMatch(u -> Math.abs(u - 0.8) < 0.12);
    assertStayedNear(rest, 0.04);
  }

  @Test
  void toldWhatActsItTakesOverWithNoBumpAtAll() {
    use(Service.DEFAULT.withAppliedInputs(true));
    selector = u -> 0.6;
    run(500, 0, false, SOUND);
    selector = u -> u;

    assertThat(run(100, x[0], true, SOUND)).allMatch(u -> Math.abs(u - 0.6) < 1e-4);
  }

  @Test
  void anOutsideLimiterWindsNothingUp() {
    use(Service.DEFAULT.withAppliedInputs(true));
    selector = u -> Math.min(u, 0.2);
    run(1000, 0.8, true, SOUND);
    selector = u -> u;
    run(100, 0.8, true, SOUND);

    assertThat(seen.getMax()).isBetween(0.799, 0.85);
  }

  @Test
  void enablingFarFromTheSetPointStartsGently() {
    run(500, 0, false, SOUND);

    assertThat(Math.abs(run(1, -1, true, SOUND).sum())).isLessThan(0.4);
  }

  @Test
  void aRampIsFollowedWithNoSteadyLag() {
    run(200, -0.8, true, SOUND);
    for (int i = 1; i <= 200; i++) {
      run(1, -0.8 + 0.005 * i, true, SOUND);
    }
    assertThat(x[0]).isCloseTo(-0.8 + 0.005 * 201, within(0.002));
  }

  @Test
  void aPreviewStartsEarlyAndAMissingOneChangesNothing() {
    double[] blind = stepAt(50, k -> Double.NaN);
    assertThat(stepAt(50, k -> 1e30)).containsExactly(blind);
    double[] foreseen = stepAt(50, k -> k >= 50 ? 0.5 : 0);
    assertThat(blind[49]).isCloseTo(0, within(1e-3));
    assertThat(foreseen[49]).isGreaterThan(0.1);
  }

  @Test
  void levelsAndTheirDwellHoldThroughSetPointsAndFaults() {
    var levels =
        new Levels("u", List.of(-2.0, SAFE, 0.0, 1.0, 2.0), 3 * design.step(), Levels.Type.REAL);
    use(
        design.problem().toBuilder()
            .operation(Operation.STEADY.withLevels(List.of(levels)))
            .build());
    double[] commands =
        Stream.of(
                run(300, 0.6, true, SOUND),
                run(150, 0.6, true, y -> Double.NaN),
                run(300, -0.3, true, SOUND))
            .flatMapToDouble(part -> part)
            .toArray();
    int[] changes =
        IntStream.range(1, commands.length).filter(i -> commands[i] != commands[i - 1]).toArray();
    assertThat(Arrays.stream(commands).boxed()).isSubsetOf(levels.values());
    assertThat(IntStream.range(1, changes.length).map(i -> changes[i] - changes[i - 1]).min())
        .hasValue(3);
    assertThat(seen.getAverage()).isCloseTo(-0.3, within(0.1));
  }

  /**
   * The plant at each sample, when the set point steps from 0 to 0.5 and the host tells ten samples
   * of its {@code future}.
   */
  private double[] stepAt(int sample, IntToDoubleFunction future) {
    use(
        design.problem().toBuilder()
            .operation(Operation.STEADY.withPreview(10 * design.step()))
            .build());
    Plant.Simulation own =
        PLANT.start(new Plant.Conditions(design.step(), 1, Map.of()), new double[1]);
    double[] rows = new double[2 * sample];
    for (int i = 0; i < rows.length; i++) {
      int now = i;
      own.read(x);
      rows[i] = x[0];
      double[] acting = controller.command();
      controller.step(
          DoubleStream.concat(
                  DoubleStream.of(i >= sample ? 0.5 : 0, x[0]),
                  IntStream.rangeClosed(1, 10).mapToDouble(k -> future.applyAsDouble(now + k)))
              .toArray(),
          true,
          true);
      own.step(acting);
    }
    return rows;
  }

  @Test
  void aSetPointBeyondTheRangeIsReportedAndFollowed() {
    run(300, 1.2, true, SOUND);

    assertThat(controller.fault()).isEqualTo(Fault.SET_POINT_OUT_OF_RANGE);
    assertThat(x[0]).isCloseTo(1.2, within(1e-3));
  }

  @Test
  void aLongSaturationIsLeftAsSoonAsAShortOne() {
    run(150, 50, true, SOUND);
    double[] afterShort = run(40, 0, true, SOUND).toArray();
    run(5000, 50, true, SOUND);
    assertThat(controller.command()).containsExactly(2);

    assertThat(run(40, 0, true, SOUND).toArray()).containsExactly(afterShort, within(1e-3));
    assertThat(x[0]).isCloseTo(0, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({
    "NaN, 90, MISSING",
    "Infinity, 90, MISSING",
    "1e300, 90, IMPOSSIBLE",
    "-1e6, 3, IMPOSSIBLE",
    "-0.1, 1, SPIKE",
    "-1.5, 12, SPIKE"
  })
  void aBadReadingIsReportedBridgedAndForgotten(double reading, int samples, Fault cause) {
    run(300, 0.5, true, SOUND);
    run(samples, 0.5, true, y -> reading);
    assertThat(controller.phase()).isEqualTo(Phase.FAULT);
    assertThat(controller.fault()).isEqualTo(cause);

    run(1, 0.5, true, SOUND);
    assertThat(controller.fault()).isEqualTo(Fault.NONE);
    run(50, 0.5, true, SOUND);
    assertStayedNear(0.5, 1e-3);
  }

  @Test
  void aRealUpsetIsMetAtOnce() {
    double before = run(300, 0.5, true, SOUND).skip(299).sum();
    load += 1;

    assertThat(run(3, 0.5, true, SOUND).skip(2).sum()).isLessThan(before - 0.1);
    assertThat(controller.fault()).isEqualTo(Fault.NONE);
  }

  @Test
  void aFrozenReadingIsFoundOnceThePlantMustHaveMoved() {
    run(300, 0.5, true, SOUND);
    double frozen = x[0];
    run(50, 0.5, true, y -> frozen);
    assertThat(controller.fault()).isEqualTo(Fault.NONE);

    run(15, 0, true, y -> frozen);
    assertThat(controller.fault()).isEqualTo(Fault.FROZEN);
  }

  @Test
  void aPlantThatSticksIsNotTakenForAFrozenSensor() {
    Plant sticky =
        OdePlants.of(
            (x, u, p) ->
                new double[] {
                  Math.copySign(Math.max(0, Math.abs(p * u[0] - x[0]) - 0.15), p * u[0] - x[0])
                },
            1,
            0);
    Testbed testbed = Testbed.of(design.problem(), sticky);
    TrackingDesigner.Result result =
        TrackingDesigner.design(
            testbed,
            TrackingSettings.DEFAULT.withStep(design.step()).withTuning(design.tuning()),
            stage -> {});
    List<Trial> trials =
        IntStream.range(0, 8).mapToObj(result.campaign().withUpsets(false)::verdict).toList();

    assertThat(result.design().envelope().frozen()).isGreaterThan(design.envelope().frozen());
    assertThat(testbed.control(List.of(result.design()), trials))
        .allMatch(
            episode ->
                Arrays.stream(episode.rows().column(Columns.of(design.problem()).phase()))
                    .allMatch(phase -> phase != Phase.FAULT.code()));
  }

  @Test
  void aWildAppliedCommandLeavesNoLastingFault() {
    use(Service.DEFAULT.withAppliedInputs(true));
    run(300, 0.5, true, SOUND);
    controller.step(new double[] {0.5, x[0], 1e6}, true, true);

    run(5, 0.5, true, SOUND);
    assertThat(controller.fault()).isEqualTo(Fault.NONE);
  }

  @Test
  void afterTheTimeoutTheCommandIsTheSafeOneUntilTheSensorIsBack() {
    use(Service.DEFAULT.withSensorTimeout(10 * design.step()));
    run(300, 0.5, true, SOUND);
    assertThat(run(10, 0.5, true, y -> Double.NaN)).allMatch(u -> u > 0);
    assertThat(run(200, 0.5, true, y -> Double.NaN)).allMatch(u -> u == SAFE);
    assertThat(controller.fault()).isEqualTo(Fault.MISSING);

    run(300, 0.5, true, SOUND);
    assertThat(controller.phase()).isEqualTo(Phase.HOLDING);
    assertThat(x[0]).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void limitsSetWhileItRunsHoldAtOnceAndWrongOnesAreReported() {
    run(100, 0.9, true, SOUND);
    controller.adjust(new double[] {-9}, new double[] {0.3}, 1);
    assertThat(run(200, 0.9, true, SOUND)).allMatch(u -> u == 0.3);

    controller.adjust(new double[] {1}, new double[] {0}, 1);
    run(100, 0.9, true, SOUND);
    assertThat(controller.fault()).isEqualTo(Fault.BAD_SETTING);
    assertThat(seen.getMax()).isBetween(0.899, 0.95);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 30, 1e9})
  void detunedItIsGentlerAndStillSettles(double detune) {
    run(300, 0, true, SOUND);
    double usual = run(300, 0.5, true, SOUND).max().orElseThrow();
    run(300, 0, true, SOUND);
    controller.adjust(new double[] {-2}, new double[] {2}, detune);

    assertThat(run(6000, 0.5, true, SOUND).max().orElseThrow()).isLessThan(0.8 * usual);
    assertThat(x[0]).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void theTwinPredictsThePeakSensitivityThatThePlantShows() {
    Campaign campaign =
        TrackingSettings.DEFAULT.campaign(
            design.problem(), new Plant.Conditions(design.step(), 1, Map.of()), List.of());
    Testbed testbed = Testbed.of(design.problem(), PLANT);
    double measured =
        LoopTest.measure(campaign, trials -> testbed.control(List.of(design), trials))
            .orElseThrow()
            .margins()
            .sensitivity();
    double predicted =
        LoopTest.LEVELS.stream()
            .mapToDouble(
                level ->
                    LinearLoop.at(design.tables(), level)
                        .orElseThrow()
                        .sensitivity(true, 0)
                        .peak(200))
            .max()
            .orElseThrow();

    assertThat(measured).isBetween(1.1, 2.0).isCloseTo(predicted, withinPercentage(3));
  }

  private void use(Service service) {
    use(design.problem().toBuilder().service(service).build());
  }

  private void use(TrackingProblem problem) {
    controller =
        new TrackingController(
            new TrackingDesign(
                    problem,
                    design.twin(),
                    design.tuning(),
                    design.start(),
                    design.widths(),
                    design.envelope())
                .tables());
  }

  private void assertStayedNear(double value, double tolerance) {
    assertThat(new double[] {seen.getMin(), seen.getMax()})
        .containsExactly(new double[] {value, value}, within(tolerance));
  }

  /**
   * Steps in Jacobi order, and gives the commands. What the plant did meanwhile is {@link #seen}.
   */
  private DoubleStream run(
      int samples, double setPoint, boolean enabled, DoubleUnaryOperator sensor) {
    DoubleStream.Builder commands = DoubleStream.builder();
    seen = new DoubleSummaryStatistics();
    for (int i = 0; i < samples; i++) {
      double acting = selector.applyAsDouble(controller.command()[0]);
      controller.step(new double[] {setPoint, sensor.applyAsDouble(x[0]), acting}, enabled, true);
      commands.add(controller.command()[0]);
      plant.step(new double[] {acting + load});
      plant.read(x);
      seen.accept(x[0]);
    }
    return commands.build();
  }
}
