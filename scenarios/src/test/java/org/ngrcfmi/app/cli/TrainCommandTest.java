package org.ngrcfmi.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/** Recordings of the Brusselator, and of a lag with dead time, as users bring them. */
@Tag("slow")
class TrainCommandTest {
  @TempDir Path folder;

  @Test
  void aParameterThatActsLateIsPredictedLate() throws IOException {
    var random = new Random(1);
    var text = new StringBuilder("time,x,u\n");
    double[] u = new double[600];
    double x = 1;
    for (int i = 0; i < u.length; i++) {
      u[i] = i % 25 == 0 ? 0.4 + 1.2 * random.nextDouble() : u[i - 1];
      text.append(i).append(',').append(x).append(',').append(u[i]).append('\n');
      x += 0.1 * (u[Math.max(0, i - 5)] - x);
    }
    train(Files.writeString(folder.resolve("lag.csv"), text), "--parameter", "u");
    Path rows = folder.resolve("step.csv");
    Cli.run("predict", twin(), "--from", 0.5, "--to", 1.5, "--stop-time", 6, "--output-file", rows)
        .expect(0);

    assertThat(CsvTable.read(rows).numbers(1))
        .containsExactly(new double[] {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.6}, within(1e-6));
  }

  @Test
  void aLogOfTagsServesToTrainToStartFromAndAsASchedule() throws IOException {
    var random = new Random(1);
    var text = new StringBuilder("tag,time,value\n");
    double y = 45;
    for (double k = 0, u = 0; k < 200; k++) {
      if (k == 0 || random.nextInt(12) == 0) {
        u = 100 * random.nextDouble();
        text.append("u,%s,%s\n".formatted(60 * k + 2, u));
      }
      text.append("y,%s,%s\n".formatted(60 * k, y));
      y = k < 199 ? 0.9 * y + 0.1 * (20 + 0.5 * u) : y;
    }
    Path log = Files.writeString(folder.resolve("tags.csv"), text);
    train(log, "--input", "u");
    Path plan =
        Files.writeString(folder.resolve("plan.csv"), "tag,time,value\nu,0,20\nu,120,80\nu,600,0");
    Path rows = folder.resolve("rows.csv");
    Cli.run(
            "predict",
            twin(),
            "--start-file",
            log,
            "--schedule",
            plan,
            "--stop-time",
            180,
            "--output-file",
            rows)
        .expect(0);

    double[] expected = {y, 0, 0, 0};
    for (int k = 0; k < 3; k++) {
      expected[k + 1] = 0.9 * expected[k] + 0.1 * (20 + 0.5 * (k < 2 ? 20 : 80));
    }
    assertThat(CsvTable.read(rows).numbers(1)).containsExactly(expected, within(1e-3));
  }

  @Test
  void theSettingsThatItReportsGiveTheSameTwin() throws IOException {
    Path runs = brusselator("runs.csv", 5, 400, b -> b, false);
    train(runs, "--parameter", "b");
    Twin chosen = Twin.read(twin());
    var map = (FeatureMap.Joint) chosen.features();
    train(
        runs,
        "--parameter",
        "b",
        "--order",
        map.order(),
        "--parameter-order",
        map.parameterOrder(),
        "--taps",
        1);

    assertThat(map.parameterPower()).isGreaterThan(1);
    assertThat(Twin.read(twin()).selection().orElseThrow().heldOutError())
        .isLessThanOrEqualTo(1.1 * chosen.selection().orElseThrow().heldOutError());
  }

  @Test
  void predictWarnsWhereScanDoesNotTrust() throws IOException {
    train(brusselator("runs.csv", 5, 400, b -> b, false), "--parameter", "b", "--order", 3);

    assertThat(Cli.run("predict", twin(), "--from", 1.4, "--to", 4, "--stop-time", 1).err())
        .contains("not trusted at b = 4");
    assertThat(Cli.run("predict", twin(), "--from", 1.4, "--stop-time", 1).expect(0).err())
        .isEmpty();
  }

  @Test
  void aColumnInAnotherUnitAndTheExcitedRunsAreLeftOut() throws IOException {
    Path runs = brusselator("runs.csv", 5, 200, b -> b, true);
    Path excited = Files.createDirectory(folder.resolve("excited"));
    Files.writeString(excited.resolve("run.csv"), "time,F\n0,1\n");

    assertThat(train(excited, runs, "--parameter", "b", "--order", 3).err())
        .contains("'f' is 'x' in another unit", "excited actuators")
        .doesNotContain("does nothing");
    assertThat(Twin.read(twin()).signals()).containsExactly("x", "y");
  }

  @Test
  void aParameterThatDoesNothingIsNamed() throws IOException {
    assertThat(train(brusselator("runs.csv", 5, 300, b -> 1.5, false), "--parameter", "b").err())
        .contains("'b' does nothing");
  }

  @Test
  void manyRunsDoNotStallTheSearch() throws IOException {
    train(brusselator("runs.csv", 2000, 200, b -> b, false), "--parameter", "b");

    assertThat(Twin.read(twin()).selection().orElseThrow().heldOutError()).isLessThan(5e-6);
  }

  private Path twin() {
    return folder.resolve("twin.json");
  }

  private Cli train(Object... arguments) {
    return Cli.run(
            Stream.concat(Stream.of("train", "--force", "--out", twin()), Stream.of(arguments))
                .toArray())
        .expect(0);
  }

  /** {@code acting} gives the plant's b from the recorded one. f is x in °F, to three decimals. */
  private Path brusselator(
      String name, int runs, int samples, DoubleUnaryOperator acting, boolean withF)
      throws IOException {
    var random = new Random(4);
    var text = new StringBuilder(withF ? "time,x,y,b,f\n" : "time,x,y,b\n");
    for (int run = 0; run < runs; run++) {
      double recorded = 1.2 + 0.15 * Math.floorDiv(5 * run, runs);
      double b = acting.applyAsDouble(recorded);
      double x = 0.6 + 0.9 * random.nextDouble();
      double y = 1 + random.nextDouble();
      for (int i = 0; i < samples; i++) {
        text.append(i / 10.0)
            .append(',')
            .append(x)
            .append(',')
            .append(y)
            .append(',')
            .append(recorded);
        text.append(withF ? "," + Math.round(1000 * (1.8 * x + 32)) / 1000.0 + "\n" : "\n");
        for (int k = 0; k < 10; k++) {
          double reaction = x * x * y - b * x;
          x += 0.01 * (1 - x + reaction);
          y -= 0.01 * reaction;
        }
      }
    }
    return Files.writeString(folder.resolve(name), text);
  }
}
