package org.ngrcfmi.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.report.Plots;
import org.ngrcfmi.app.report.TrackingPlots;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.verify.Check;
import org.ngrcfmi.app.verify.Verification;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.twin.DrivenTwin;

/** Files as each version of each format wrote them. They are never written anew. */
class StoredFormatsTest {
  private static final Path STORED = Path.of("src/test/resources/stored/1");

  @TempDir Path folder;

  @Test
  void theTwinPredictsWhatItDid() throws IOException {
    Path file = folder.resolve("prediction.csv");
    Cli.run(
            "predict",
            STORED.resolve("twin.json"),
            "--from",
            0.6,
            "--to",
            0.62,
            "--stop-time",
            1,
            "--output-file",
            file)
        .expect(0);

    assertThat(CsvTable.read(file).numbers(1))
        .containsExactly(CsvTable.read(STORED.resolve("prediction.csv")).numbers(1), within(1e-12));
  }

  @Test
  void thePlanStillExportsWithItsTwin() {
    Path fmu = folder.resolve("controller.fmu");
    Cli.run("export", STORED.resolve("twin.json"), STORED.resolve("plan.json"), "--out", fmu)
        .expect(0);

    assertThat(Cli.run("inspect", fmu).out()).contains("u_throttle", "y_pressure");
  }

  @Test
  void theRunOpens() throws IOException {
    assertThat(
            Scenario.load(STORED.resolve("scenario.yaml").toString()).validated().trials().steps())
        .isEqualTo(300);
    assertThat(Summary.read(STORED.resolve("summary.json")).controlled().fast()).isEqualTo(2);
    assertThat(Plots.read(STORED.resolve("plots.json")).diagram()).isNotEmpty();
  }

  @Test
  void bothVersionsOfTheScenarioMeanTheSame() throws IOException {
    assertThat(Scenario.load("src/test/resources/stored/2/scenario.yaml").goal())
        .isEqualTo(Scenario.load(STORED.resolve("scenario.yaml").toString()).goal());
  }

  @Test
  void aSetPointRunOpens() throws IOException {
    Path run = STORED.resolve("tracking");

    assertThat(Scenario.load(run.resolve("scenario.yaml").toString()).isTracking()).isTrue();
    assertThat(Summary.read(run.resolve("summary.json")).tracking().passed()).isEqualTo(2);
    assertThat(DrivenTwin.read(run.resolve("twin.json")).inputs()).containsExactly("Tc");
    assertThat(TrackingPlots.read(run.resolve("plots.json")).setPoints()).hasSize(1);
  }

  @Test
  void aMeasuredTwinPredictsWhatItDid() throws IOException {
    Path stored = STORED.resolve("measured");
    Path file = folder.resolve("prediction.csv");
    Cli.run(
            "predict",
            stored.resolve("twin.json"),
            "--from",
            280,
            "--to",
            297,
            "--stop-time",
            120,
            "--output-file",
            file)
        .expect(0);

    assertThat(CsvTable.read(file).numbers(1))
        .containsExactly(CsvTable.read(stored.resolve("prediction.csv")).numbers(1), within(1e-10));
  }

  @Test
  void aVerificationOpens() throws IOException {
    assertThat(Verification.FORMAT.read(STORED.resolve("verification.json")).checks())
        .hasSize(2)
        .allMatch(Check::passed);
  }

  @Test
  void aNewerVersionIsRefused() throws IOException {
    String twin = Files.readString(STORED.resolve("twin.json"));
    Path newer =
        Files.writeString(
            folder.resolve("twin.json"), twin.replaceFirst("(\"version\" ?: ?)1", "$1 99"));

    assertThat(Cli.run("scan", newer).expect(2).err()).contains("99");
  }
}
