package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Twin;

@Tag("slow")
class MainJobTest {
  private final Path run = SharedRun.folder();

  @Test
  void controlMakesEveryTrialFastWhereAPlainSwitchOftenCollapses() throws IOException {
    JsonNode summary = new ObjectMapper().readTree(run.resolve("summary.json").toFile());

    assertThat(counts(summary.get("controlled"))).containsExactly(250, 250, 0, 0, 0);
    List<Integer> plain = counts(summary.get("uncontrolled"));
    assertThat(plain.subList(1, 5).stream().mapToInt(n -> n).sum()).isEqualTo(250);
    assertThat(plain.get(4)).isBetween(1, 249);
    assertThat(summary.at("/controlled/settlingTime/max").asDouble(99)).isLessThanOrEqualTo(12.5);
    assertThat(summary.at("/control/order").asText()).isEqualTo("jacobi");
    assertThat(SharedRun.result().out()).containsPattern("fast .* 250 +" + plain.get(1) + "\\R");
  }

  @Test
  void theSameHoldsUnderGaussSeidelOrder(@TempDir Path folder) throws IOException {
    Cli.run("run", "power-system", "--set", "trials.order=gauss-seidel", "--out", folder).expect(0);

    Summary summary = Summary.read(folder.resolve("summary.json"));
    assertThat(summary.control().order()).isEqualTo("gauss-seidel");
    assertThat(summary.control().outputDelay()).isZero();
    assertThat(summary.controlled().fast()).isEqualTo(250);
    assertThat(summary.controlled().settlingTime().max()).isLessThanOrEqualTo(12.5);
    assertThat(summary.uncontrolled().failed()).isPositive();
  }

  @Test
  void theTwinKnowsOnlyTheSevenTrainingValuesAndPredictsPeriodThree() throws IOException {
    Twin twin = Twin.read(run.resolve("twin.json"));
    Plan plan = Plan.read(run.resolve("plan.json"));

    assertThat(twin.coverage().trainingValues())
        .containsExactly(2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977);
    assertThat(plan.wasMadeBy(twin)).isTrue();
    assertThat(plan.goal().schedule().last()).isEqualTo(2.989788);
    assertThat(plan.regime()).isEqualTo(Regime.PERIODIC);
    assertThat(plan.period()).isEqualTo(3);
  }

  @Test
  void theControlledVoltageEndsWithThePeaksOfThePlantsOwnTarget() throws IOException {
    double[] own = lastPeaks(run.resolve("target.csv"));

    assertThat(own[2] - own[0]).isGreaterThan(2e-3);
    assertThat(lastPeaks(run.resolve("controlled.csv"))).containsExactly(own, within(2e-4));
  }

  @Test
  void theFolderHoldsEveryFileAndNothingElse() throws IOException {
    try (Stream<Path> files = Files.list(run)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder(
              "scenario.yaml",
              "twin.json",
              "data.json",
              "plan.json",
              "controller.fmu",
              "plant.fmu",
              "system.ssp",
              "modelica",
              "modelica.zip",
              "controlled.csv",
              "uncontrolled.csv",
              "target.csv",
              "trials.csv",
              "scan.csv",
              "maxima.csv",
              "plots.json",
              "report.html",
              "summary.json");
    }
    assertThat(Files.readAllLines(run.resolve("controlled.csv")).get(0))
        .startsWith("\"time\",\"delta_m\",\"omega\",\"delta\",\"V\",\"ref_delta_m\"");
  }

  private static List<Integer> counts(JsonNode outcomes) {
    return Stream.of("trials", "fast", "slow", "missed", "failed")
        .map(key -> outcomes.get(key).asInt())
        .toList();
  }

  /** The last three maxima of the voltage, lowest first. */
  private static double[] lastPeaks(Path file) throws IOException {
    CsvTable table = CsvTable.read(file);
    double[] peaks = Maxima.of(table.numbers(table.column("V"))).values();
    return Arrays.stream(peaks, peaks.length - 3, peaks.length).sorted().toArray();
  }
}
