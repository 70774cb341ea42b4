package org.ngrcfmi.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.track.EnsembleDesigner;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Controller;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.StoredTwin;
import org.ngrcfmi.twin.response.StepResponse;

/** Logs of a lag with a drifting load that is not logged, most of them from under a controller. */
@Tag("slow")
@SuppressWarnings("deprecation")
class LoggedLoopTest {
  private static final double NOISE = 0.02;
  private static final double GAIN = -0.5;

  /** In samples, of the pole at 0.9. */
  private static final double TIME_CONSTANT = 9.49;

  @TempDir Path folder;

  /** The plant, about u = 50 and y = 45. */
  private static final class Lag {
    private final double[] late;
    private int sample;
    double y = 45;

    Lag(int delay) {
      late = new double[delay + 1];
    }

    void step(double u) {
      late[sample++ % late.length] = u - 50;
      y += 0.1 * (45 + GAIN * late[sample % late.length] - y);
    }
  }

  /**
   * What moves u.
   *
   * @param unseen noise on the logged y that the controller does not see
   */
  private record Loop(
      double gain, double integral, double setPointSteps, double inputSteps, double unseen) {}

  @ParameterizedTest
  @CsvSource({"-2, 0, 0.003", "-2, 0.1, 0", "-2, 0.1, 0.1"})
  void aLogWithoutExcitationGivesNoController(double gain, double integral, double unseen)
      throws IOException {
    Cli trained = train(log(new Loop(gain, integral, 0, 0, unseen), 0, 250));
    Path fmu = folder.resolve("controller.fmu");

    assertThat(trained.out())
        .contains("from under feedback", "unsound", "step the set point of y by ±", "Hold each");
    assertThat(twin().selection().adequate()).isFalse();
    assertThat(Cli.run("export", file(), "--track", "y=44:46", "--out", fmu).expect(1).err())
        .contains("unsound", "--allow-untrusted");
    assertThat(fmu).doesNotExist();
  }

  @Test
  void setPointStepsGiveThePlantAndAControllerThatHoldsIt() throws IOException {
    Cli trained = train(log(new Loop(-1.5, 0.08, 1, 0, 0), 3, 600));
    StepResponse response = StepResponse.of(twin()).get(0);

    assertThat(trained.err()).contains("'r' is the set point of 'y'");
    assertThat(trained.out()).contains("Raising u lowers y").doesNotContain("poor", "unsound");
    assertThat(response.gain().value()).isCloseTo(GAIN, withinPercentage(15));
    assertThat(response.deadTime().value()).isCloseTo(3, within(0.5));
    assertThat(response.timeConstant().value()).isCloseTo(TIME_CONSTANT, withinPercentage(20));

    var designer =
        new EnsembleDesigner(
            twin(),
            EnsembleDesigner.problem(
                twin(), List.of(new Band("u", 35, 65)), List.of(new Band("y", 44, 46))));
    Tuning usual =
        new Tuning(
            Arrays.stream(Tuning.Setting.values())
                .collect(Collectors.toMap(Function.identity(), Tuning.USUAL::get)));
    TrackingDesign design = designer.design(usual.with(Tuning.Setting.MOVE_WEIGHT, 5), stage -> {});
    var plant = new Lag(3);
    double[] command = new double[1];
    try (Controller controller = Controller.of(design).start(false)) {
      for (int i = 0; i < 300; i++) {
        controller.step(new double[] {45.8, plant.y}, command);
        plant.step(command[0] + 1);
      }
    }
    assertThat(plant.y).isCloseTo(45.8, within(0.002));

    // Noise alone moves y by under 2% of its range.
    Verdict verdict = designer.verify(design, Controller.of(design), 3);
    assertThat(verdict.grades())
        .allSatisfy(
            grade ->
                assertThat(grade.responses())
                    .filteredOn(one -> grade.trial().holds().get(one.hold()).ramp() != null)
                    .singleElement()
                    .satisfies(
                        one -> assertThat(one.error()).isBetween(0.04, one.tolerance().peak())));
  }

  @Test
  void aLoadThatMerelyDriftsMakesNoTwinPoor() throws IOException {
    Cli trained = train(log(new Loop(0, 0, 0, 1.5, 0), 0, 600));

    assertThat(trained.out()).contains("a model of that load").doesNotContain("feedback", "poor");
    assertThat(StepResponse.of(twin()).get(0).gain().value()).isCloseTo(GAIN, withinPercentage(20));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0.001", "12, 0.02, 5"})
  void oneStepFromRestGivesItsFigures(int delay, double noise, double percent) throws IOException {
    var random = new Random(1);
    var plant = new Lag(delay);
    var text = new StringBuilder("time,u,y\n");
    for (int i = 0; i < 90; i++) {
      double u = i == 0 ? 50 : 60;
      text.append(i + "," + u + "," + (plant.y + noise * random.nextGaussian()) + "\n");
      plant.step(u);
    }
    train(Files.writeString(folder.resolve("step.csv"), text));
    StepResponse response = StepResponse.of(twin()).get(0);

    assertThat(response.gain().value()).isCloseTo(GAIN, withinPercentage(percent));
    assertThat(response.deadTime().value()).isCloseTo(delay, within(0.3));
    assertThat(response.timeConstant().value()).isCloseTo(TIME_CONSTANT, within(0.3));
  }

  private Path log(Loop loop, int delay, int rows) throws IOException {
    var random = new Random(1);
    var plant = new Lag(delay);
    var text = new StringBuilder("time,u,y,r\n");
    double load = 0;
    double sum = 0;
    double level = 0;
    for (int i = 0; i < rows; i++) {
      level = i % 50 == 25 ? 2 * random.nextDouble() - 1 : level;
      double setPoint = 45 + loop.setPointSteps * level;
      double measured = plant.y + NOISE * random.nextGaussian();
      sum += loop.integral * (setPoint - measured);
      double u = 50 + loop.inputSteps * level + loop.gain * (setPoint - measured + sum);
      double logged = measured + loop.unseen * random.nextGaussian();
      text.append(i + "," + u + "," + logged + "," + setPoint + "\n");
      load = 0.995 * load + 0.1 * random.nextGaussian();
      plant.step(u + load);
    }
    return Files.writeString(folder.resolve("log.csv"), text);
  }

  private Cli train(Path log) {
    return Cli.run("train", log, "--input", "u", "--out", file()).expect(0);
  }

  private Path file() {
    return folder.resolve("twin.json");
  }

  private MeasuredTwin twin() throws IOException {
    return StoredTwin.read(file()).measured();
  }
}
