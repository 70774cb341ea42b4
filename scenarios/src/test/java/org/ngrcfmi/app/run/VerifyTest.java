package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.app.verify.Check;
import org.ngrcfmi.app.verify.Verification;
import org.ngrcfmi.track.Margins;
import org.w3c.dom.Element;

/** Stored controllers on the same and on revised plants, and the margins that their runs state. */
@Tag("slow")
class VerifyTest {
  @TempDir Path folder;

  @Test
  void aStoredSetPointControllerGetsTheTrialsOfItsRun() throws IOException {
    Cli result =
        Cli.run("verify", SharedRun.reactor(), "--set", "trials=22", "--out", folder).expect(0);
    List<Check> checks = Verification.read(folder.resolve(Verification.FILE)).checks();

    assertThat(result.out()).contains("Passed: 22 of 22");
    assertThat(result.err()).doesNotContain("Learning", "Tuning");
    assertThat(checks.stream().map(Check::detail))
        .anyMatch(d -> d.endsWith("UA +10%"))
        .anyMatch(d -> d.endsWith("UA -10%"));
  }

  @Test
  void aChangedPlantThatBreaksTheLoopFailsInJunit() throws Exception {
    Path report = folder.resolve("report.xml");
    Cli result =
        Cli.run(
                "verify",
                SharedRun.reactor(),
                "--plant",
                SharedRun.reactor().resolve("plant.fmu"),
                "--set",
                "plant.start-values.UA=100",
                "--set",
                "trials=2",
                "--junit",
                report)
            .expect(1);
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(report.toFile())
            .getDocumentElement();

    assertThat(result.out()).contains("Not passed: 0 of 2");
    assertThat(suite.getAttribute("failures")).isEqualTo("2");
    assertThat(((Element) suite.getElementsByTagName("failure").item(0)).getAttribute("message"))
        .startsWith("T ")
        .isEqualTo(suite.getElementsByTagName("failure").item(0).getTextContent());
  }

  @Test
  void shardsMergeToTheWholeAndMustBelongTogether() throws IOException {
    Path run = SharedRun.folder();
    Cli.run("verify", run, "--set", "trials=5", "--out", folder.resolve("whole")).expect(0);
    Cli.run("verify", run, "--set", "trials=5", "--out", folder, "--shard", "1/2").expect(0);
    assertThat(
            Cli.run("verify", run, "--set", "trials=5", "--out", folder, "--merge").expect(2).err())
        .contains("lacks the shards 2/2");
    Cli.run("verify", run, "--set", "trials=5", "--out", folder, "--shard", "2/2").expect(0);
    assertThat(
            Cli.run(
                    "verify",
                    run,
                    "--set",
                    "trials=5",
                    "--set",
                    "seed=2",
                    "--out",
                    folder,
                    "--merge")
                .expect(2)
                .err())
        .contains("another controller, plant or --set");
    Cli.run("verify", run, "--set", "trials=5", "--out", folder, "--merge").expect(0);

    assertThat(folder.resolve(Verification.FILE))
        .hasSameTextualContentAs(folder.resolve("whole").resolve(Verification.FILE));
  }

  @Test
  void aMarginPassesAndTheNextStepDoesNot() throws IOException {
    Margins margins = Summary.read(SharedRun.folder().resolve("summary.json")).margins();
    Margins.OfParameter inertia =
        margins.parameters().stream().filter(p -> p.name().equals("M")).findAny().orElseThrow();

    assertThat(margins.parameters()).allMatch(p -> p.down() > 0 && p.up() > 0);
    // A heavier generator collapses by itself long before it is too heavy for the controller.
    assertThat(margins.waiting().get(margins.parameters().indexOf(inertia)).up())
        .isLessThan(inertia.up());
    for (double factor : new double[] {1, 2.5}) {
      String changed = "trials.start-values.M=" + inertia.value() * (1 - factor * inertia.down());
      Cli.run("verify", SharedRun.folder(), "--set", "trials=2", "--set", changed)
          .expect(factor == 1 ? 0 : 1);
    }
    assertThat(margins.delay()).isBetween(1, 3);
    assertThat(margins.load()).isPositive();
    assertThat(Summary.read(SharedRun.reactor().resolve("summary.json")).margins().parameters())
        .hasSize(9)
        .allMatch(p -> p.down() >= 0.1 && p.up() >= 0.1);
  }

  @Test
  void aLimitThatThePlantDeclaresAppliesUnlessItIsOverridden() throws IOException {
    revised(
        ShippedPlants.copy("Compressor.fmu", folder.resolve("Compressor.fmu")),
        "(name=\"throttle\"[^>]*>\\s*<Real)",
        "$1 max=\"0.65\"");
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            """
        plant: {fmu: revised.fmu, step: 0.1, signals: [flow, pressure], parameter: throttle}
        training: {values: [0.56, 0.58, 0.60, 0.62, 0.64], samples: 400}
        goal: {from: 0.60, to: {set-point: {throttle: 0.66}}}
        trials: {count: 1, steps: 500, margins: false}
        """);

    assertThat(Cli.run("run", scenario, "--out", folder.resolve("a")).expect(1).err())
        .contains("throttle = 0.66", "maximum is 0.65");
    Cli.run(
            "run",
            scenario,
            "--out",
            folder.resolve("b"),
            "--set",
            "plant.actuators.throttle.max=0.8")
        .expect(0);
  }

  @Test
  void theReportHoldsThePlantOnlyIfAsked() throws IOException {
    Pattern embedded = Pattern.compile("\"name\":\"system.ssp\",\"bytes\":\\d+,\"gzip\"");
    Cli.run(
            "run",
            "power-system",
            "--out",
            folder,
            "--embed-plant",
            "--set",
            "trials={count: 1, steps: 300, margins: false}")
        .expect(0);

    assertThat(embedded.matcher(Files.readString(folder.resolve("report.html"))).find()).isTrue();
    assertThat(embedded.matcher(Files.readString(SharedRun.folder().resolve("report.html"))).find())
        .isFalse();
  }

  @Test
  void badInputNamesItsCause() throws IOException {
    Path run = SharedRun.folder();
    assertThat(Cli.run("verify", folder).expect(2).err()).contains("is no run folder");
    assertThat(Cli.run("verify", run, "--plant", "none.fmu").expect(2).err())
        .contains("none.fmu: no such file");
    assertThat(Cli.run("verify", run, "--set", "goal.to=3").expect(2).err())
        .contains("another controller");
    assertThat(
            Cli.run("verify", run, "--junit", run.resolve("summary.json"), "--force")
                .expect(2)
                .err())
        .contains("is an input");
    assertThat(
            Cli.run(
                    "verify",
                    run,
                    "--plant",
                    ShippedPlants.copy("Lorenz.fmu", folder.resolve("other.fmu")))
                .expect(2)
                .err())
        .contains("delta_m");
    assertThat(Cli.run("verify", run, "--shard", "1/2").expect(2).err()).contains("need --out");
  }

  private Path revised(Path fmu, String pattern, String replacement) throws IOException {
    Path copy = Files.copy(fmu, folder.resolve("revised.fmu"));
    try (FileSystem zip = FileSystems.newFileSystem(copy)) {
      Path description = zip.getPath("modelDescription.xml");
      String before = Files.readString(description);
      assertThat(before).containsPattern(pattern);
      Files.writeString(description, before.replaceFirst(pattern, replacement));
    }
    return copy;
  }
}
