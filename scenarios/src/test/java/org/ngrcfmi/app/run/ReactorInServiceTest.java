package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;

/**
 * The shipped reactor, which runs away above 400 K, under its exported controller and a host's
 * mishaps.
 */
@Tag("slow")
class ReactorInServiceTest {
  private static final DoubleUnaryOperator SOUND = DoubleUnaryOperator.identity();

  /** A sample: the plant's temperature, and then the controller's command and fault. */
  private record Row(double temperature, double command, int fault) {}

  private final Path run = SharedRun.reactor();
  private final Fmu plantFile = Fmu.open(run.resolve("plant.fmu"));
  private final Fmu controllerFile = Fmu.open(run.resolve("controller.fmu"));
  private final FmuInstance plant = plantFile.instance().create();
  private final FmuInstance controller = controllerFile.instance().create();
  private double step;
  private int samples;
  private Row last = new Row(0, 300, 0);

  @BeforeEach
  void start() throws IOException {
    step = Summary.read(run.resolve("summary.json")).plant().step();
    for (FmuInstance instance : List.of(plant, controller)) {
      instance.beginInitialization(0);
      instance.endInitialization();
    }
    go(600, 350, SOUND);
  }

  @AfterEach
  void close() {
    plant.close();
    controller.close();
    plantFile.close();
    controllerFile.close();
  }

  @ParameterizedTest
  @CsvSource({"0, 6, 10", "310, 1, 5", "305, 12, 5"})
  void badReadingsAreReportedWhileTheyLastAndMoveNothing(double reading, int count, int fault) {
    assertThat(go(count, 350, sound -> reading)).allMatch(row -> row.fault == fault);
    assertThat(go(200, 350, SOUND))
        .allMatch(row -> row.fault == 0 && Math.abs(row.temperature - 350) < 0.5);
  }

  @Test
  void aFrozenReadingEndsInTheSafeCommandBeforeTheReactorRunsAway() {
    double frozen = last.temperature;

    assertThat(go(300, 352, sound -> frozen)).allMatch(row -> row.temperature < 400);
    assertThat(last.fault).isEqualTo(9);
    assertThat(last.command).isEqualTo(270);
  }

  @ParameterizedTest
  @ValueSource(doubles = {370, 420})
  void aSetPointAboveTheRangeIsReportedAndSafe(double setPoint) {
    go(400, 320, SOUND);

    assertThat(go(1000, setPoint, SOUND)).allMatch(row -> row.fault == 11 && row.temperature < 400);
    assertThat(last.temperature).isGreaterThan(364.9);
  }

  @Test
  void aLimitThatTheHostSetsHoldsAndTheEstimateFollows() {
    go(400, 325, SOUND);
    controller.input(List.of("upper_Tc", "detune")).write(new double[] {290, 2});
    double[] estimate = new double[1];

    assertThat(go(400, 325, SOUND)).allMatch(row -> row.command <= 290);
    controller.output(List.of("est_T")).read(estimate, 0);
    assertThat(estimate[0]).isLessThan(320).isCloseTo(last.temperature, within(0.01));
  }

  /** Steps in Jacobi order. */
  private List<Row> go(int count, double setPoint, DoubleUnaryOperator sensor) {
    List<Row> rows = new ArrayList<>();
    double[] signals = new double[2];
    double[] answers = new double[2];
    for (int i = 0; i < count; i++, samples++) {
      plant.output(List.of("T", "Ca")).read(signals, 0);
      controller
          .input(List.of("r_T", "y_T", "y_Ca"))
          .write(new double[] {setPoint, sensor.applyAsDouble(signals[0]), signals[1]});
      plant.input(List.of("Tc")).write(new double[] {last.command});
      plant.step(samples * step, step);
      controller.step(samples * step, step);
      controller.output(List.of("u_Tc", "fault")).read(answers, 0);
      last = new Row(signals[0], answers[0], (int) answers[1]);
      rows.add(last);
    }
    return rows;
  }
}
