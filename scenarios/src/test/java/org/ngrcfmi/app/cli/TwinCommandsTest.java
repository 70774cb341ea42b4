package org.ngrcfmi.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.Learner;
import org.ngrcfmi.learn.TwinSettings;
import picocli.CommandLine;

/** Scan and predict on a Hopf oscillator, which rests below mu = 0 and circles above. */
class TwinCommandsTest {
  private static final double STEP = 0.1;

  @TempDir static Path shared;
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeAll
  static void train() throws IOException {
    List<Run> runs = new ArrayList<>();
    for (double mu : new double[] {0.2, 0.4, 0.6, 0.8}) {
      var states = new Series.Builder(2, 600);
      double[] x = {0.1, 0};
      for (int i = 0; i < 600; i++, x = next(x, mu)) {
        states.add(x);
      }
      runs.add(Run.at(states.build(), mu));
    }
    var data = new Recordings(List.of("x", "y"), List.of("mu"), STEP, runs);
    Learner.learn(data, TwinSettings.AUTOMATIC).write(shared.resolve("twin.json"));
  }

  @Test
  void scanNamesRegimesOnBothSidesOfTheBifurcation() throws Exception {
    assertThat(run(new ScanCommand(), "--from -0.5 --to 0.5 --step 1 --observe x")).isZero();
    assertThat(out.toString().lines())
        .containsExactly(
            "\"parameter\",\"regime\",\"period\",\"trusted\"",
            "-0.5,fixed-point,0,true",
            "0.5,periodic,1,true");
  }

  @Test
  void scanDoesNotTrustAFarValueAndSaysWhy() throws Exception {
    run(new ScanCommand(), "--from -5 --to -5 --reasons --output-file @scan.csv");
    CsvTable table = CsvTable.read(folder.resolve("scan.csv"));
    assertThat(table.texts(table.column("trusted"))).containsExactly("false");
    assertThat(table.texts(table.column("reason")).get(0)).contains("training range");
    assertThat(out.toString()).contains("at -5 (0 of 1 trusted)");
    assertThatThrownBy(() -> run(new ScanCommand(), "--output-file @scan.csv"))
        .hasMessageContaining("--force");
    assertThatThrownBy(() -> run(new ScanCommand(), "--observe X"))
        .hasMessageContaining("did you mean 'x'");
  }

  @Test
  void aPredictedRampFollowsThePlant() throws Exception {
    run(
        new PredictCommand(),
        "--from 0.5 --to 1 --switch-at 0.3 --ramp 5 --stop-time 20 --output-file @ramp.csv");
    CsvTable table = CsvTable.read(folder.resolve("ramp.csv"));
    assertThat(table.names()).containsExactly("time", "x", "y", "mu");
    assertThat(table.numbers(0)).hasSize(201).startsWith(0, 0.1, 0.2, 0.3).endsWith(20);
    double[] mu = table.numbers(3);
    assertThat(mu).startsWith(0.5, 0.5, 0.5, 0.5, 0.51).endsWith(1);
    double[] x = {table.numbers(1)[0], table.numbers(2)[0]};
    assertThat(Math.hypot(x[0], x[1])).isCloseTo(Math.sqrt(0.5), within(1e-4));
    for (int row = 0; row < 200; row++) {
      x = next(x, mu[row]);
    }
    assertThat(table.numbers(1)[200]).isCloseTo(x[0], within(1e-4));
  }

  @Test
  void aTableWithAJumpEqualsAStep() throws Exception {
    Files.writeString(folder.resolve("table.csv"), "\uFEFFtime;mu\r\n0;0,5\r\n2;0,5\r\n2;0,7\r\n");
    run(new PredictCommand(), "--schedule @table.csv --output-file @a.csv");
    run(new PredictCommand(), "--from 0.5 --to 0.7 --switch-at 2");
    assertThat(folder.resolve("a.csv")).hasContent(out.toString());
    assertThat(out.toString().lines()).hasSize(1 + 5021);
  }

  @Test
  void aRunStartsFromTheLastRowOfARecording() throws Exception {
    Files.writeString(folder.resolve("start.csv"), "time,y,x\n0,9,9\n0.1,0.25,0.5\n");
    run(new PredictCommand(), "--from 0.3 --start-file @start.csv --stop-time 0.1");
    assertThat(out.toString().lines()).hasSize(3).contains("0.0,0.5,0.25,0.3");
  }

  @Test
  void aRunThatDivergesKeepsItsRowsAndFails() throws Exception {
    assertThat(run(new PredictCommand(), "--from 0.5 --to 500 --switch-at 1")).isOne();
    assertThat(out.toString().lines()).hasSizeBetween(12, 20);
    assertThat(err.toString()).contains("diverges after 1");
    assertThatThrownBy(() -> run(new PredictCommand(), "--from 500"))
        .hasMessageContaining("diverges at mu = 500");
  }

  @Test
  void predictRefusesWhatMakesNoSense() throws IOException {
    Files.writeString(folder.resolve("falls.csv"), "time,mu\n1,0.5\n0,0.6\n");
    String[][] cases = {
      {"--schedule @falls.csv", "line 3: the time is missing or falls"},
      {"--schedule @falls.csv --to 1", "only one kind"},
      {"--schedule @falls.csv --output-file @falls.csv --force", "is an input"},
      {"--ramp 2", "need --to"},
      {"--to 1 --ramp -2", "--ramp must be 0 or more"},
      {"--stop-time 1e12", "at most 10000000 s"},
      {"--hold mu=1", "cannot be held"}
    };
    for (String[] bad : cases) {
      assertThatThrownBy(() -> run(new PredictCommand(), bad[0])).hasMessageContaining(bad[1]);
    }
  }

  /** An argument that starts with @ names a file in this test's folder. */
  private int run(Callable<Integer> command, String arguments) throws Exception {
    List<String> all = new ArrayList<>(List.of(shared.resolve("twin.json").toString()));
    for (String argument : arguments.split(" ", -1)) {
      all.add(argument.startsWith("@") ? folder.resolve(argument.substring(1)) + "" : argument);
    }
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .parseArgs(all.toArray(String[]::new));
    return command.call();
  }

  private static double[] next(double[] x, double mu) {
    double growth = 1 + STEP * (mu - x[0] * x[0] - x[1] * x[1]);
    double cos = growth * Math.cos(2 * STEP);
    double sin = growth * Math.sin(2 * STEP);
    return new double[] {cos * x[0] - sin * x[1], sin * x[0] + cos * x[1]};
  }
}
