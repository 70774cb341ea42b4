package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;

/** From noisy recordings of the reactor's temperature to its twin and its controller. */
@Tag("slow")
class RecordedPlantTest {
  private static final double NOISE = 0.05;
  private static final double STEP = 6;
  private static final int SUB_STEPS = 6;

  @TempDir static Path shared;
  private static Path reactor;
  private static Path twin;

  @TempDir Path folder;

  @BeforeAll
  static void train() throws IOException {
    reactor = ShippedPlants.copy("Reactor.fmu", shared.resolve("Reactor.fmu"));
    twin = shared.resolve("twin.json");
    Cli.run("train", record(1, 900, "train.csv"), "--input", "Tc", "--out", twin).expect(0);
    record(2, 400, "test.csv");
  }

  @Test
  void validationGivesTheErrorOfItsOwnPredictions() throws IOException {
    Path rows = folder.resolve("predicted.csv");
    Cli result =
        Cli.run(
                "validate",
                twin,
                shared.resolve("test.csv"),
                "--warm-up",
                30,
                "--output-file",
                rows,
                "--json")
            .expect(0);
    JsonNode figures = new ObjectMapper().readTree(result.out()).path("signals").path("T");
    CsvTable recorded = CsvTable.read(shared.resolve("test.csv"));
    CsvTable predicted = CsvTable.read(rows);
    double[] truth = recorded.numbers(recorded.column("T"));
    double[] own = predicted.numbers(predicted.column("T"));
    double error =
        Math.sqrt(
            IntStream.range(30, 400)
                .mapToDouble(i -> Math.pow(own[i] - truth[i], 2))
                .average()
                .orElseThrow());

    assertThat(predicted.numbers(0)).containsExactly(recorded.numbers(0));
    assertThat(figures.path("rmse").asDouble())
        .isCloseTo(error, within(1e-12))
        .isBetween(0.9 * NOISE, 3 * NOISE);
    assertThat(figures.path("linear").path("rmse").asDouble()).isGreaterThan(2 * error);
    assertThat(folder.resolve("predicted.svg"))
        .content()
        .contains("recorded − predicted", "linear");
  }

  @Test
  void aFreeRunNeverSeesTheSignalsAfterItsWarmUp() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(shared.resolve("test.csv")));
    IntStream.range(31, lines.size())
        .forEach(i -> lines.set(i, lines.get(i).replaceFirst("[^,]*$", "0")));
    Path blind = Files.write(folder.resolve("blind.csv"), lines);
    Cli.run("validate", twin, blind, "--warm-up", 30, "--output-file", folder.resolve("a.csv"))
        .expect(0);
    Cli.run(
            "validate",
            twin,
            shared.resolve("test.csv"),
            "--warm-up",
            30,
            "--output-file",
            folder.resolve("b.csv"))
        .expect(0);

    assertThat(folder.resolve("a.csv")).hasSameTextualContentAs(folder.resolve("b.csv"));
  }

  @Test
  void itsControllerHoldsSetPointsOnAChangedPlantUnderLoad() {
    Path file = folder.resolve("controller.fmu");
    Cli result =
        Cli.run(
                "export",
                twin,
                "--track",
                "T=303:319",
                "--actuator",
                "Tc=275:300",
                "--out",
                file,
                "--set",
                "trials=10")
            .expect(0);
    assertThat(result.out()).contains("Passed: all 10 trials", "No plant was tried");

    var random = new Random(3);
    try (Fmu plants = Fmu.open(reactor);
        Fmu controllers = Fmu.open(file);
        FmuInstance plant = started(plants.instance().start("UA", 900).create());
        FmuInstance controller = started(controllers.instance().create())) {
      double[] temperature = new double[1];
      double[] command = new double[1];
      int sample = 0;
      for (double setPoint : new double[] {319, 303, 311}) {
        double error = 0;
        for (int i = 0; i < 150; i++, sample++) {
          plant.output(List.of("T")).read(temperature, 0);
          controller.output(List.of("u_Tc")).read(command, 0);
          controller
              .input(List.of("r_T", "y_T"))
              .write(new double[] {setPoint, temperature[0] + NOISE * random.nextGaussian()});
          controller.step(STEP * sample, STEP);
          advance(plant, sample, command[0] + 0.5);
          error = i < 100 ? 0 : Math.max(error, Math.abs(temperature[0] - setPoint));
        }
        assertThat(error).isLessThan(0.16);
      }
    }
  }

  @Test
  void itsFmuGivesWhatPredictDoesAtAnyHostStep() throws IOException {
    Path fmu = folder.resolve("twin.fmu");
    Cli.run("export", twin, "--twin", "--out", fmu).expect(0);
    Path rows = folder.resolve("predicted.csv");
    Cli.run(
            "predict",
            twin,
            "--from",
            280,
            "--to",
            297,
            "--switch-at",
            36,
            "--stop-time",
            360,
            "--output-file",
            rows)
        .expect(0);
    double[] expected = CsvTable.read(rows).numbers(1);

    for (double step : new double[] {1.5, 6, 18}) {
      try (Fmu opened = Fmu.open(fmu);
          FmuInstance model = started(opened.instance().start("Tc", 280).create())) {
        double[] temperature = new double[1];
        for (int i = 0; i * step < 360; i++) {
          model.output(List.of("T")).read(temperature, 0);
          assertThat(temperature[0]).isEqualTo(expected[(int) (i * step / STEP)]);
          model.input(List.of("Tc")).write(new double[] {i * step < 36 ? 280 : 297});
          model.step(i * step, step);
        }
      }
    }
  }

  @Test
  void predictWarnsBeyondTheRecordedInputs() {
    assertThat(Cli.run("predict", twin, "--from", 290, "--stop-time", 60).expect(0).err())
        .isEmpty();
    assertThat(Cli.run("predict", twin, "--from", 290, "--to", 260, "--stop-time", 60).err())
        .contains("Tc goes to 260");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      export TWIN                                      | one of a PLAN
      export TWIN --twin --track T=305:315             | one of a PLAN
      export TWIN --track Temp=305:315                 | did you mean 'T'
      export TWIN --track T=315:305                    | lower end first
      export TWIN --track T=305:hot                    | NAME=MIN:MAX
      export TWIN --track T=305:315 --actuator T       | unknown input
      export TWIN --track T=305:315 --set horizon=9    | control.horizon
      train TEST                                       | --input
      train TEST --input Tc --order 3                  | need --parameter
      """)
  void badInputIsRefusedWithItsCauseAndLeavesNothing(String arguments, String cause) {
    Map<String, Object> files = Map.of("TWIN", twin, "TEST", shared.resolve("test.csv"));
    Stream<Object> words =
        Stream.of(arguments.split(" ")).map(word -> files.getOrDefault(word, word));
    assertThat(
            Cli.run(Stream.concat(words, Stream.of("--out", folder.resolve("out"))).toArray())
                .expect(2)
                .err())
        .contains(cause);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void whatADrivenTwinCannotDoIsExplained() {
    assertThat(Cli.run("scan", twin).expect(2).err()).contains("no regimes");
    assertThat(
            Cli.run("validate", twin, shared.resolve("test.csv"), "--warm-up", 400).expect(2).err())
        .contains("longer than the warm-up");
  }

  /** The coolant stays below the temperature at which the reaction runs away. */
  private static Path record(long seed, int samples, String name) throws IOException {
    var random = new Random(seed);
    var text = new StringBuilder("time,Tc,T\n");
    try (Fmu fmu = Fmu.open(reactor);
        FmuInstance plant = started(fmu.instance().create())) {
      double[] temperature = new double[1];
      double coolant = 300;
      for (int i = 0; i < samples; i++) {
        coolant = random.nextInt(12) == 0 ? 275 + 25 * random.nextDouble() : coolant;
        plant.output(List.of("T")).read(temperature, 0);
        text.append(1000 + STEP * i)
            .append(',')
            .append(coolant)
            .append(',')
            .append(temperature[0] + NOISE * random.nextGaussian())
            .append('\n');
        advance(plant, i, coolant);
      }
    }
    return Files.writeString(shared.resolve(name), text);
  }

  private static void advance(FmuInstance plant, int sample, double coolant) {
    plant.input(List.of("Tc")).write(new double[] {coolant});
    IntStream.range(0, SUB_STEPS)
        .forEach(k -> plant.step(STEP * sample + STEP * k / SUB_STEPS, STEP / SUB_STEPS));
  }

  private static FmuInstance started(FmuInstance instance) {
    instance.beginInitialization(0);
    instance.endInitialization();
    return instance;
  }
}
