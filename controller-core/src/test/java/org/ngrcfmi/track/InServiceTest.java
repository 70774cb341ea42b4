package org.ngrcfmi.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** What a host may do to a running controller, on a plant 10% off its model and under load. */
class InServiceTest {
  private static final Plant PLANT =
      OdePlants.of((x, u, p) -> new double[] {p * u[0] - x[0] - 0.3 * x[0] * x[0] * x[0]}, 1, 0);
  private static final double LOAD = 0.2;
  private static TrackingDesign design;

  private final TrackingController controller = new TrackingController(design.tables());
  private final Plant.Simulation plant =
      PLANT.start(new Plant.Conditions(design.step(), 1, Map.of("p", 1.1)), new double[1]);
  private final double[] x = new double[1];

  @BeforeAll
  static void design() {
    var problem =
        TrackingProblem.of(
            List.of("x"), List.of(OdePlants.actuator("u", -2, 2)), List.of(new Band("x", -1, 1)));
    TrackingSettings settings = TrackingSettings.DEFAULT.withParameters(OdePlants.PARAMETER);
    design = TrackingDesigner.design(Testbed.of(problem, PLANT), settings, stage -> {}).design();
  }

  @Test
  void thereIsNoSteadyError() {
    run(300, 0.7, true, y -> y);

    assertThat(x[0]).isCloseTo(0.7, within(1e-5));
  }

  @Test
  void enablingAtTheSetPointMovesNothing() {
    run(500, 0, false, y -> y);
    assertThat(controller.phase()).isEqualTo(Phase.IDLE);

    assertThat(run(100, x[0], true, y -> y).map(Math::abs).max().orElseThrow()).isLessThan(1e-4);
  }

  @Test
  void enablingFarFromTheSetPointStartsGently() {
    run(500, 0, false, y -> y);

    assertThat(Math.abs(run(1, -1, true, y -> y).sum())).isLessThan(0.4);
  }

  @Test
  void aLongSaturationIsLeftAsSoonAsAShortOne() {
    run(150, 50, true, y -> y);
    double[] afterShort = run(40, 0, true, y -> y).toArray();
    run(5000, 50, true, y -> y);
    assertThat(controller.command()).containsExactly(2);

    assertThat(run(40, 0, true, y -> y).toArray()).containsExactly(afterShort, within(1e-3));
    assertThat(x[0]).isCloseTo(0, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 1e300, -1e6})
  void aLostMeasurementIsReportedBridgedAndForgotten(double reading) {
    run(300, 0.5, true, y -> y);
    run(Double.isFinite(reading) ? 3 : 100, 0.5, true, y -> reading);
    assertThat(controller.phase()).isEqualTo(Phase.FAULT);
    assertThat(x[0]).isCloseTo(0.5, within(0.01));

    run(200, -0.5, true, y -> y);
    assertThat(controller.phase()).isEqualTo(Phase.HOLDING);
    assertThat(x[0]).isCloseTo(-0.5, within(1e-3));
  }

  @Test
  void aSensorThatIsWrongForLongLeavesCommandsWithinLimitsAndNoTrace() {
    run(300, 0.5, true, y -> y);
    assertThat(run(50, 0.5, true, y -> 1e300)).allMatch(u -> Math.abs(u) <= 2);

    run(300, 0.5, true, y -> y);
    assertThat(controller.phase()).isEqualTo(Phase.HOLDING);
    assertThat(x[0]).isCloseTo(0.5, within(1e-3));
  }

  /** Steps in Jacobi order, and gives the commands. */
  private DoubleStream run(
      int samples, double setPoint, boolean enabled, DoubleUnaryOperator sensor) {
    DoubleStream.Builder commands = DoubleStream.builder();
    for (int i = 0; i < samples; i++) {
      double acting = controller.command()[0];
      controller.step(new double[] {setPoint, sensor.applyAsDouble(x[0])}, enabled, true);
      commands.add(controller.command()[0]);
      plant.step(new double[] {acting + LOAD});
      plant.read(x);
    }
    return commands.build();
  }
}
