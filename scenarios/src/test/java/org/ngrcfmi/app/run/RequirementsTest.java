package org.ngrcfmi.app.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.experiment.FmuPlant;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.fmi.Fmu;

/**
 * The verdict of a stored set-point controller under new requirements, on revised plants, and in
 * folders that were tampered with.
 */
@Tag("slow")
class RequirementsTest {
  @TempDir Path folder;

  @Test
  void theRunShowsItsToleranceItsChangesAndItsPid() throws IOException {
    Summary summary = Summary.read(SharedRun.reactor().resolve("summary.json"));
    assertThat(summary.tracking().requirements())
        .singleElement()
        .satisfies(one -> assertThat(one.worst()).isBetween(0.01, one.limit()));
    assertThat(summary.baseline().loops())
        .singleElement()
        .satisfies(loop -> assertThat(loop.gain()).isPositive());
    assertThat(summary.baseline().pid().error())
        .isGreaterThan(summary.baseline().controller().error());
    assertThat(summary.baseline().pid().lost()).isLessThan(summary.baseline().trials() / 2);
  }

  @Test
  void verifyTakesNewRequirementsAndBounds() {
    assertThat(
            verify(SharedRun.reactor(), "goal.track.T.settling=1000", "goal.track.T.tolerance=1")
                .expect(0)
                .out())
        .containsPattern("settling of T +1000 s +\\d+ s +met");
    assertThat(
            verify(SharedRun.reactor(), "goal.track.T.settling=5", "plant.actuators.Tc.travel=0.01")
                .expect(1)
                .out())
        .containsPattern("settling of T .* NOT MET")
        .containsPattern("travel of Tc .* NOT MET");
    assertThat(verify(SharedRun.reactor(), "goal.keep.Ca.max=0.3").expect(1).out())
        .contains("Ca passed its bound");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      controller.fmu | controller.fmu does not belong
      summary.json   | summary.json does not belong
      """)
  void aPartOfAnotherRunIsRefused(String file, String cause) throws IOException {
    Path run = Folders.copy(SharedRun.reactor(), folder.resolve("run"));
    Files.copy(
        SharedRun.folder().resolve(file), run.resolve(file), StandardCopyOption.REPLACE_EXISTING);
    assertThat(verify(run).expect(2).err()).contains(cause);
  }

  @Test
  void aFlippedBitIsFoundWithOrWithoutADigest() throws IOException {
    Path run = Folders.copy(SharedRun.reactor(), folder.resolve("run"));
    edit(
        run.resolve("controller.fmu"),
        "resources/law.bin",
        bytes -> {
          bytes[bytes.length / 2] ^= 1;
          return bytes;
        });
    assertThat(verify(run).expect(2).err()).contains("damaged", "summary.json describes");
    Files.writeString(
        run.resolve("summary.json"),
        Files.readString(run.resolve("summary.json")).replaceFirst("\"controllerDigest\".*", ""));
    assertThat(verify(run).expect(2).err()).contains("damaged", "system.ssp holds");
  }

  @Test
  void aScenarioOfOtherLimitsIsRefused() throws IOException {
    Path run = Folders.copy(SharedRun.reactor(), folder.resolve("run"));
    Files.writeString(
        run.resolve("scenario.yaml"),
        Files.readString(run.resolve("scenario.yaml")).replace("max: 350", "max: 330"));
    assertThat(verify(run).expect(2).err()).contains("commands Tc from 250 to 330");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      unit="K"    | unit="degC"                     | T is in degC
      start="300  | min="290" max="310" start="300  | limits Tc to 290 to 310
      """)
  void aRevisedPlantWithOtherUnitsOrLimitsIsRefused(String before, String after, String cause)
      throws IOException {
    assertThat(
            Cli.run(
                    "verify",
                    SharedRun.reactor(),
                    "--plant",
                    revised(text -> text.replace(before, after)))
                .expect(2)
                .err())
        .contains(cause);
  }

  @Test
  void aRunBeyondTheDeclaredLimitsIsWarnedOfBeforeItsDesign() throws IOException {
    Path plant =
        revised(text -> text.replace("start=\"300", "min=\"290\" max=\"310\" start=\"300"));
    assertThat(
            Cli.run(
                    "run",
                    plant,
                    "--track",
                    "T=330:340",
                    "--actuator",
                    "Tc=250:350",
                    "--set",
                    "plant.fails-when.T.below=329",
                    "--out",
                    folder.resolve("run"))
                .expect(2)
                .err())
        .contains("declares its limits as 290 to 310");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Tf       | Feed                 | K    | 288   | 5.76
      Tf      | Feed                 | degC | 15    | 1.5
      Tf      | Feed                 | degC | 500   | 15.463
      a.b.T_in| ''                   | ''   | 288   | 5.76
      dT      | Approach             | K    | 200   | 20
      E_R     | Activation           | K    | 8750  | 875
      p       | Supply               | bar  | 90    | 1.8
      p       | Pressure drop        | Pa   | 1e5   | 1e4
      E       | Modulus              | Pa   | 2e11  | 2e10
      a.mass  | ''                   | kg   | 288   | 28.8
      """)
  void absoluteTemperaturesAndPressuresMoveByPlausibleAmountsAtAnyLevel(
      String name, String description, String unit, String start, double change)
      throws IOException {
    Path plant =
        revised(
            text ->
                text.replaceFirst(
                    "(?s)name=\"Tf\"(.*?)description=\"[^\"]*\"(.*?)<Real [^>]*>",
                    "name=\"%s\"$1description=\"%s\"$2<Real %s start=\"%s\"/>"
                        .formatted(
                            name,
                            description,
                            unit.isEmpty() ? "" : "unit=\"" + unit + "\"",
                            start)));
    try (Fmu fmu = Fmu.open(plant)) {
      assertThat(new PlantDefaults(FmuPlant.of(plant), fmu).parameters())
          .filteredOn(p -> p.name().equals(name))
          .singleElement()
          .satisfies(
              p -> assertThat(p.high() - p.value()).isCloseTo(change, withinPercentage(0.01)));
    }
  }

  private static Cli verify(Path run, String... keys) {
    return Cli.run(
        Stream.concat(
                Stream.of("verify", run, "--set", "trials=3"),
                Stream.of(keys).flatMap(key -> Stream.of("--set", key)))
            .toArray());
  }

  private Path revised(UnaryOperator<String> change) throws IOException {
    Path plant = ShippedPlants.copy("Reactor.fmu", folder.resolve("revised.fmu"));
    edit(
        plant,
        "modelDescription.xml",
        bytes -> change.apply(new String(bytes, UTF_8)).getBytes(UTF_8));
    return plant;
  }

  private static void edit(Path archive, String entry, UnaryOperator<byte[]> change)
      throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(archive)) {
      Files.write(zip.getPath(entry), change.apply(Files.readAllBytes(zip.getPath(entry))));
    }
  }
}
