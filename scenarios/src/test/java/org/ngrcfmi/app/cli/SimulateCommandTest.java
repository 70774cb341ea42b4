package org.ngrcfmi.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.testing.Cli;

/** The command with its worker process; SimulateFmuTest covers the numbers. */
class SimulateCommandTest {
  @TempDir Path folder;
  private Path plant;

  @BeforeEach
  void copyPlant() throws IOException {
    plant = ShippedPlants.copy("Lorenz.fmu", folder.resolve("my plant.fmu"));
  }

  private Cli simulate(String options, Object... more) {
    Stream<Object> words = Stream.concat(Stream.of(options.split(" ")), Stream.of(more));
    return Cli.run(Stream.concat(Stream.of("simulate", plant), words).toArray());
  }

  @Test
  void namesWithCommasSurviveInputAndOutputFiles() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(plant)) {
      Path xml = zip.getPath("modelDescription.xml");
      Files.writeString(
          xml,
          Files.readString(xml)
              .replace("name=\"x\"", "name=\"x[1,2]\"")
              .replace("name=\"F_x\"", "name=\"F[1,2]\""));
    }
    Path input = Files.writeString(folder.resolve("in.csv"), "time,\"F[1,2]\"\n0,6\n");
    Cli run =
        simulate(
            "--stop-time 0.25 --output-interval 0.25 --start-values sigma 0 x_start -1"
                + " --output-variables x[1,2] F[1,2] --input-file",
            input);
    assertThat(run.status()).as(run.err()).isZero();
    List<String> lines = run.out().lines().toList();
    assertThat(lines).hasSize(3).startsWith("\"time\",\"x[1,2]\",\"F[1,2]\"", "0.0,-1.0,6.0");
    assertThat(lines.get(2)).matches("0\\.25,0\\.(5|49999999|50000000)\\d*,6\\.0");
  }

  @Test
  void aTimeoutKeepsTheWholeRowsAndTheFileIsNotReplacedUnasked() throws IOException {
    Path result = folder.resolve("out.csv");
    String endless = "";
    List<String> rows = List.of();
    // However busy the machine is, some limit leaves time for a few rows.
    for (int seconds = 1; seconds < 1000 && rows.size() < 3; seconds *= 2) {
      Files.deleteIfExists(result);
      endless = "--stop-time 1e9 --output-interval 100 --step-size 0.005 --timeout " + seconds;
      Cli run = simulate(endless, "--output-file", result);
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).contains("timeout of " + seconds + " s");
      rows = Files.exists(result) ? Files.readAllLines(result) : List.of();
      if (rows.size() >= 3) {
        assertThat(run.err()).contains("my plant.fmu failed at t = ");
      }
    }
    assertThat(rows).hasSizeGreaterThan(2).allMatch(row -> row.split(",", -1).length == 4);

    Cli again = simulate(endless, "--output-file", result);
    assertThat(again.status()).isEqualTo(2);
    assertThat(again.err()).contains("give --force");
    assertThat(Files.readAllLines(result)).isEqualTo(rows);
  }
}
