package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.data.CsvTable;

/** From a log to a run folder, and from run folders to changed designs. */
@Tag("slow")
class TuneTest {
  private static final String BRIEF = "trials={count: 4, margins: false}";

  @TempDir static Path shared;
  private static Path log;
  private static Path logged;
  private static Cli first;

  @TempDir Path folder;

  /** A lag with a gain of 0.5 on u and of 1 on the disturbance d, and a faster second signal. */
  @BeforeAll
  static void runALog() throws IOException {
    var random = new Random(1);
    var text = new StringBuilder("time,u,d,y,z\n");
    double[] inputs = {50, 0};
    double y = 45;
    double z = 50;
    for (int i = 0; i < 300; i++) {
      inputs[0] = random.nextInt(8) == 0 ? 20 + 60 * random.nextDouble() : inputs[0];
      inputs[1] = random.nextInt(15) == 0 ? 2 * random.nextDouble() - 1 : inputs[1];
      text.append("%s,%s,%s,%s,%s\n".formatted(10 * i, inputs[0], inputs[1], y, z));
      y = 0.9 * y + 0.1 * (20 + 0.5 * inputs[0] + inputs[1]);
      z = 0.5 * z + 0.5 * inputs[0];
    }
    log = Files.writeString(shared.resolve("my log.csv"), text);
    logged = shared.resolve("run");
    first =
        Cli.run(
                "run",
                log,
                "--track",
                "y=42:48",
                "--actuator",
                "u=0:100",
                "--disturbance",
                "d",
                "--set",
                BRIEF,
                "--out",
                logged)
            .expect(0);
  }

  @Test
  void aLogGivesAWholeFolderThatSaysNoPlantWasTried() throws IOException {
    assertThat(first.err()).contains("No plant was tried", "u was recorded only from");
    assertThat(logged.resolve("recordings/my log.csv")).hasSameBinaryContentAs(log);
    assertThat(logged.resolve("report.html")).content().contains("No plant was tried");
    assertThat(Cli.run("inspect", logged.resolve("controller.fmu")).out())
        .contains("y_d", "y_z", "u_u");
    assertThat(Cli.run("verify", logged).expect(0).out()).contains("4 of 4");

    Path rows = folder.resolve("loop.csv");
    Cli.run(
            "simulate",
            logged.resolve("system.ssp"),
            "--output-file",
            rows,
            "--start-values",
            "controller.r_y",
            47,
            "--output-variables",
            "plant.y")
        .expect(0);
    double[] levels = CsvTable.read(rows).numbers(1);
    assertThat(levels[levels.length - 1]).isCloseTo(47, within(0.01));
  }

  @Test
  void itsScenarioAndTheExportOfItsTwinGiveTheSameController() throws IOException {
    Cli.run("run", logged.resolve("scenario.yaml"), "--out", folder.resolve("again")).expect(0);
    Cli.run(
            "export",
            logged.resolve("twin.json"),
            "--track",
            "y=42:48",
            "--actuator",
            "u=0:100",
            "--set",
            "trials=1",
            "--out",
            folder.resolve("c.fmu"))
        .expect(0);

    assertThat(folder.resolve("again/controller.fmu"))
        .hasSameBinaryContentAs(logged.resolve("controller.fmu"));
    assertThat(folder.resolve("c.fmu")).hasSameBinaryContentAs(logged.resolve("controller.fmu"));
  }

  @Test
  void aRateAndBoundsActOnARecordedPlantWithoutLearningAgain() throws IOException {
    Cli result =
        Cli.run(
                "tune",
                logged,
                "--set",
                "plant.actuators.u.rate=0.3",
                "--set",
                "goal.keep.z.max=60",
                "--set",
                "plant.fails-when.z.above=80",
                "--out",
                folder)
            .expect(0);

    assertThat(result.out()).contains("Kept the run's twin");
    assertThat(result.err()).doesNotContain("Learning");
    assertThat(folder.resolve("twin.json")).hasSameBinaryContentAs(logged.resolve("twin.json"));
    assertThat(largestMove(folder, "u_u")).isCloseTo(3, within(1e-9));
    assertThat(largestMove(logged, "u_u")).isGreaterThan(6);
    assertThat(Arrays.stream(column(folder, "z")).max().orElseThrow()).isLessThan(60.5);
    assertThat(Cli.run("verify", logged, "--set", "goal.keep.z.max=61").expect(1).out())
        .contains("z passed its bound");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aModelledPlantIsTunedFromItsDataOrElseFromItsTwin(boolean withData) throws IOException {
    Path run = Folders.copy(SharedRun.reactor(), folder.resolve("run"));
    if (!withData) {
      Files.delete(run.resolve("data.json"));
    }
    Path out = folder.resolve("tuned");

    Cli result =
        Cli.run(
                "tune",
                run,
                "--set",
                "plant.actuators.Tc.rate=20",
                "--set",
                "trials=4",
                "--set",
                "trials.vary=[UA]",
                "--set",
                "trials.margins=false",
                "--out",
                out)
            .expect(0);

    assertThat(result.err()).doesNotContain("Exploring", "time scale");
    assertThat(Summary.read(out.resolve("summary.json")).reuse())
        .contains("Explored nothing", withData ? "Kept the run's" : "holds no data");
    assertThat(largestMove(out, "u_Tc")).isLessThanOrEqualTo(20 + 1e-9);
    assertThat(Files.exists(out.resolve("data.json"))).isEqualTo(withData);
  }

  @Test
  void aTransitionKeepsItsRunsAndItsTwin() throws IOException {
    Cli result =
        Cli.run(
                "tune",
                SharedRun.folder(),
                "--set",
                "trials={count: 2, steps: 1000, margins: false}",
                "--out",
                folder)
            .expect(0);

    assertThat(result.out()).contains("Kept the run's twin. Recorded nothing.");
    assertThat(result.err()).doesNotContain("Recording", "Training", "Exciting");
    assertThat(folder.resolve("controller.fmu"))
        .hasSameBinaryContentAs(SharedRun.folder().resolve("controller.fmu"));
  }

  @Test
  void theTwinOfASetPointRunExportsAController() {
    Cli result =
        Cli.run(
                "export",
                SharedRun.reactor().resolve("twin.json"),
                "--track",
                "T=320:340",
                "--set",
                "trials=4",
                "--out",
                folder.resolve("c.fmu"))
            .expect(0);

    assertThat(result.out()).contains("on the twin itself", "Passed: all 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run LOG                                                                   | --track
          run LOG --track y=42:48                                                   | --actuator
          run LOG --track yy=42:48 --actuator u                                     | did you mean 'y'
          run LOG --track y=42:48 --actuator uu                                     | did you mean 'u'
          run LOG LOG --track y=42:48 --actuator u                                  | given twice
          run none.csv --track y=42:48 --actuator u                                 | no such file
          run LOG --track y=42:48 --actuator u --set plant.fmu=Reactor.fmu          | either recorded or modelled
          run LOG --track y=42:48 --actuator u --set plant.inputs.d=0               | plant.disturbances
          run LOG --track y=42:48 --actuator u --set plant.fails-when.y.above=47    | where the plant fails
          run reactor LOG                                                           | too many
          tune LOG                                                                  | is no run folder
          tune RUN --set control.horizon=401                                        | 400
          """)
  void badInputIsRefusedBeforeAnyLearningAndLeavesNothing(String arguments, String cause) {
    Map<String, Object> files = Map.of("LOG", log, "RUN", logged);
    Stream<Object> words =
        Stream.of(arguments.split(" ")).map(word -> files.getOrDefault(word, word));

    Cli result = Cli.run(Stream.concat(words, Stream.of("--out", folder.resolve("out"))).toArray());

    assertThat(result.expect(2).err()).contains(cause).doesNotContain("Learning");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRunIsNotTunedOverItself() {
    assertThat(Cli.run("tune", logged, "--out", logged, "--force").expect(2).err())
        .contains("is an input");
  }

  private static double largestMove(Path run, String command) throws IOException {
    double[] values = column(run, command);
    return IntStream.range(1, values.length)
        .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
        .max()
        .orElseThrow();
  }

  private static double[] column(Path run, String name) throws IOException {
    CsvTable table = CsvTable.read(run.resolve("controlled.csv"));
    return table.numbers(table.column(name));
  }
}
