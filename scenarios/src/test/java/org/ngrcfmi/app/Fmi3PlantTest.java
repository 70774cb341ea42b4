package org.ngrcfmi.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.testing.Cli;

/** A plant of FMI 3.0 with arrays, x[i]' = -k[i] x[i] + u[i], from the draft to the SSP. */
@Tag("slow")
class Fmi3PlantTest {
  private static final Path SOURCES = Path.of("../fmu-import/src/test/probe3");

  @TempDir Path folder;

  private Path plant() throws Exception {
    Path library = folder.resolve(System.mapLibraryName("probe"));
    assertThat(
            new ProcessBuilder(
                    "cc",
                    "-shared",
                    "-fPIC",
                    SOURCES.resolve("probe.c").toString(),
                    "-o",
                    library.toString(),
                    "-lm")
                .inheritIO()
                .start()
                .waitFor())
        .isZero();
    Path file = folder.resolve("Lags.fmu");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("modelDescription.xml"));
      Files.copy(SOURCES.resolve("modelDescription.xml"), zip);
      zip.putNextEntry(
          new ZipEntry(
              "binaries/"
                  + (library.toString().endsWith(".so") ? "linux64/" : "darwin64/")
                  + library.getFileName()));
      Files.copy(library, zip);
    }
    return file;
  }

  @Test
  void everyCommandTakesIt() throws Exception {
    Path plant = plant();
    assertThat(Cli.run("inspect", plant).expect(0).out())
        .contains("3.0", "structuralParameter", "x[2]", "UInt8");
    assertThat(
            Cli.run(
                    "simulate",
                    plant,
                    "--stop-time",
                    0,
                    "--start-values",
                    "n",
                    3,
                    "x",
                    "1 2 3",
                    "Int64_in",
                    Long.MAX_VALUE,
                    "--output-variables",
                    "x",
                    "Int64_out")
                .expect(0)
                .out()
                .lines())
        .containsExactly(
            "\"time\",\"x[1]\",\"x[2]\",\"x[3]\",\"Int64_out\"",
            "0.0,1.0,2.0,3.0," + Long.MAX_VALUE);
    Cli.run("init", plant, "--out", folder.resolve("draft.yaml")).expect(0);

    Path run = folder.resolve("run");
    Cli.run(
            "run",
            plant,
            "--track",
            "x[1]=1:2",
            "--set",
            "plant.start-values={n: 1, k: 2}",
            "--set",
            "trials={count: 4, margins: false}",
            "--out",
            run)
        .expect(0);
    Cli.run("verify", run).expect(0);
    try (var ssp = new ZipFile(run.resolve("system.ssp").toFile())) {
      assertThat(
              new String(
                  ssp.getInputStream(ssp.getEntry("SystemStructure.ssd")).readAllBytes(), UTF_8))
          .contains("version=\"2.0\"", "startIndices=\"1\"", "<ssc:Float64", "size=\"1\"");
    }
    List<String> rows =
        Cli.run(
                "simulate",
                run.resolve("system.ssp"),
                "--start-values",
                "controller.r_x[1]",
                1.75,
                "--output-variables",
                "plant.x")
            .expect(0)
            .out()
            .lines()
            .toList();
    assertThat(Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[1]))
        .isCloseTo(1.75, within(0.01));
  }
}
