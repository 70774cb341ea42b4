package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.data.CsvTable;

/** Duties, previews and bands at least cost, through the command line. */
@Tag("slow")
class DutyTest {
  @TempDir Path folder;

  @Test
  void theHouseKeepsItsBandAndCostsLessThanAPi() throws IOException {
    Summary summary = Summary.read(SharedRun.house().resolve("summary.json"));
    assertThat(summary.status()).isEqualTo(Summary.Status.MET);
    assertThat(summary.plant().step()).isEqualTo(900);
    assertThat(summary.baseline().pid().outOfBounds()).isLessThanOrEqualTo(2);
    assertThat(summary.baseline().controller().cost())
        .isLessThan(0.95 * summary.baseline().pid().cost());
    assertThat(Cli.run("inspect", SharedRun.house().resolve("controller.fmu")).out())
        .contains("min_T", "price_power", "ahead_y_Tout[96]", "ahead_max_T[1]", "previewStep")
        .doesNotContain("y_Tw");
  }

  /** The first trial has the whole duty, and its first day is the warm-up. */
  @Test
  void theCostIsThatOfTheRows() throws IOException {
    CsvTable rows = CsvTable.read(SharedRun.house().resolve("controlled.csv"));
    double[] power = rows.numbers(rows.column("power"));
    double[] price = rows.numbers(rows.column("price_power"));
    CsvTable trials = CsvTable.read(SharedRun.house().resolve("trials.csv"));
    assertThat(power).hasSize(768);
    assertThat(trials.numbers(trials.column("cost"))[0])
        .isCloseTo(
            IntStream.range(96, 767).mapToDouble(i -> price[i] * power[i]).average().orElseThrow(),
            within(1e-12));
  }

  @Test
  void itsSystemRunsAsItIsAndVerifySeesABandThatCannotBeKept() throws IOException {
    Path rows = folder.resolve("loop.csv");
    Cli.run(
            "simulate",
            SharedRun.house().resolve("system.ssp"),
            "--output-file",
            rows,
            "--output-variables",
            "plant.T")
        .expect(0);
    double[] temperatures = CsvTable.read(rows).numbers(1);
    assertThat(temperatures[temperatures.length - 1]).isBetween(289.9, 290.3);
    Cli.run("verify", SharedRun.house(), "--set", "trials=3").expect(0);
    assertThat(
            Cli.run(
                    "verify",
                    SharedRun.house(),
                    "--set",
                    "trials=3",
                    "--set",
                    "plant.start-values.G=60")
                .expect(1)
                .out())
        .contains("T was beyond its band");
  }

  @Test
  void tuneKeepsTheTwinAndADutyInHoursSurvivesItsFolder() throws IOException {
    List<String> lines =
        new ArrayList<>(Files.readAllLines(SharedRun.house().resolve("duty.csv")).subList(0, 300));
    IntStream.range(1, lines.size())
        .forEach(i -> lines.set(i, lines.get(i).replaceFirst("[^,]*", "" + (i - 1) / 4.0)));
    Cli result =
        Cli.run(
                "tune",
                SharedRun.house(),
                "--set",
                "goal.duty=" + Files.write(folder.resolve("hours.csv"), lines),
                "--set",
                "plant.time-unit=h",
                "--set",
                "trials={count: 2, baseline: false}",
                "--out",
                folder.resolve("run"))
            .expect(0);
    assertThat(result.out()).contains("and its twin", "Explored nothing");
    Duty kept = Scenario.load(folder.resolve("run/scenario.yaml").toString()).duty(note -> {});
    assertThat(kept.seconds()).isEqualTo(299 * 900);
  }

  @Test
  void aLogFollowsItsDutyWithPreviewAndHoldsAStatedTolerance() throws IOException {
    var random = new Random(1);
    var log = new StringBuilder("time,u,y\n");
    var duty = new StringBuilder("time;r_y\n");
    for (double i = 0, u = 50, y = 45; i < 400; i++) {
      u = random.nextInt(8) == 0 ? 100 * random.nextDouble() : u;
      log.append("%s,%s,%s\n".formatted(10 * i, u, y));
      duty.append("%s;%s\n".formatted(10 * i, 45 + 3 * Math.sin(i / 10)).replace('.', ','));
      y = 0.9 * y + 0.1 * (20 + 0.5 * u);
    }
    Files.writeString(folder.resolve("log.csv"), log);
    Files.writeString(folder.resolve("my duty.csv"), duty);
    Path scenario =
        Files.writeString(
            folder.resolve("job.yaml"),
            """
        plant: {recordings: log.csv, actuators: {u: {min: 0, max: 100}}}
        goal: {track: {y: {tolerance: 0.1}}, duty: my duty.csv, preview: 200}
        trials: {count: 3, margins: false, baseline: false}
        """);
    Cli.run("run", scenario, "--out", folder.resolve("run")).expect(0);
    Summary summary = Summary.read(folder.resolve("run/summary.json"));
    assertThat(summary.tracking().track().get(0).max()).isCloseTo(48, within(1e-3));
    assertThat(summary.tracking().operation().following().get(0).peak().max())
        .isBetween(1e-6, 0.1 / 6);
    assertThat(
            Cli.run("verify", folder.resolve("run"), "--set", "goal.track.y.tolerance=1e-7")
                .expect(1)
                .out())
        .contains("NOT MET");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time,min_T,max_T/0,290,298/9e4,295,294/2e5,290,298 | seed=1                         | cross after 90000 s
      TIME,MIN_T,Max T,Remarks/0,290,298,ok/9e4,295,294,/2e5,290,298, | seed=1             | cross after 90000 s
      tag,time,value/min_T,0,290/min_T,9e4,299/max_T,1,298/max_T,2e5,297 | seed=1         | cross after 90000 s
      time,min_T,Tuot/0,290,270/2e5,291,280              | seed=1                         | did you mean 'Tout'
      time,min_T,power/0,290,1/2e5,291,2                 | seed=1                         | unknown column 'power'
      time,min_T/0,290/900,291                           | seed=1                         | longer than the preview
      time,min_T/0,290/2e5,291/2e5,292                   | seed=1                         | line 4
      time,min_T/0,/2e5,291                              | seed=1                         | 'min_T' needs a number
      time,min_T/0,290/2e5,291                           | goal.keep.T.min=280            | given here and
      time,price_power/0,1/2e5,2                         | goal.keep=                     | nothing opposes the cost
      time,max_T/0,330/2e5,331                           | seed=1                         | nothing opposes the cost
      time,min_T/0,290/2e5,291                           | goal.minimise=watts            | no variable 'watts'
      time,min_T/0,290/2e5,291                           | plant.actuators.power.dwell=60 | needs 'levels'
      time,min_T/0,290/2e5,291                           | plant.actuators.power.levels=[1, 1] | different levels
      time,min_T/0,290/2e5,291                           | plant.disturbances.Tw={}       | an actuator moves it
      """)
  void badInputIsRefusedWithItsCauseAndLeavesNothing(String table, String key, String cause)
      throws IOException {
    Path duty = Files.writeString(folder.resolve("duty.csv"), table.replace('/', '\n'));
    assertThat(
            Cli.run(
                    "run",
                    "house",
                    "--set",
                    "goal.duty=" + duty,
                    "--set",
                    key,
                    "--out",
                    folder.resolve("run"))
                .expect(2)
                .err())
        .contains(cause)
        .doesNotContain("Learning");
    assertThat(folder.resolve("run")).doesNotExist();
  }
}
