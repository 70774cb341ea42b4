package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.data.CsvTable;

/** Compiles full Modelica with omc. */
@Tag("slow")
class OpenModelicaTest {
  @TempDir Path folder;
  private Workplace place;

  @BeforeEach
  void copyModels() throws IOException {
    place = new Workplace(folder);
    Folders.copy(Workplace.MODELS, folder.resolve("my models"));
  }

  @Test
  void aPlantIsCompiledAgainOnlyWhenASourceChanges() throws Exception {
    place.environment.put("NGRC_CACHE", folder.resolve("cache").toString());
    // At rest the outlet passes the pump's flow q, so the level is q + q³.
    assertThat(level("'my models/Plants' --model Plants.Tanks.Tank")).isCloseTo(2, within(1e-6));
    Files.move(folder.resolve("my models"), folder.resolve("moved"));
    assertThat(level("moved/Plants/Tanks/Tank.mo")).isCloseTo(2, within(1e-6));
    assertThat(place.sh(0, "ls cache/fmus/*.fmu").lines()).hasSize(1);

    place.sh(0, "sed -i.old s/0.5/1/ moved/Plants/Resources/Include/efficiency.c");
    assertThat(level("moved/Plants/Tanks/Tank.mo")).isCloseTo(10, within(1e-6));

    place.sh(0, "sed -i.old 's/port.q^3/nothing/' moved/Parts/package.mo");
    assertThat(place.sh(2, "ngrc inspect moved/Plants/Tanks/Tank.mo"))
        .contains("Parts/package.mo:17:", "nothing");
  }

  @Test
  void theExampleCarriesItsLibraryItsCodeAndItsOddNames() throws Exception {
    place.sh(
        0,
        "ngrc init 'my models/Plants' --model Plants.Tanks.Tank --track 'level[1]=0.5:2.5' --out tank.yaml");
    place.sh(
        0,
        "ngrc run tank.yaml --set trials=4 --set trials.margins=false --out run; rm -r 'my models'");

    double[] end =
        place.simulated(
            """
            loadFile("run/modelica/NgrcController/package.mo");
            simulate(NgrcController.Examples.ClosedLoop);
            """,
            1190 * Summary.read(folder.resolve("run/summary.json")).plant().step(),
            "plant.level[1]",
            "controller.phase");

    assertThat(end).containsExactly(new double[] {1.5, 3}, within(1e-3));
  }

  @Test
  void faultsComeWithTheirPlaceOrTheirRemedy() throws Exception {
    Files.writeString(
        folder.resolve("Wide.mo"), "model Wide\n  Real x = k;\nend Wide;", StandardCharsets.UTF_16);
    place.write("Cut.mo", "model Cut\n  Real x\nend Cut;");
    place.write("Loose.mo", "model Loose Real x, y; equation x = 1; end Loose;");

    assertThat(place.sh(2, "ngrc inspect Wide.mo")).contains("Wide.mo:2:", "Variable k not found");
    assertThat(place.sh(2, "ngrc simulate Cut.mo")).contains("Cut.mo:3:");
    assertThat(place.sh(2, "ngrc init Loose.mo")).contains("Too few equations");
    assertThat(place.sh(2, "ngrc inspect 'my models/Plants'"))
        .contains("--model", "Plants.Decay, Plants.Tanks.Tank");
    assertThat(place.sh(2, "ngrc inspect Loose.mo --model 'Loose); system(\"touch ran\"'"))
        .contains("no Modelica name");
    assertThat(place.sh(2, "NGRC_OMC=/no/omc ngrc inspect Loose.mo"))
        .contains("NGRC_OMC names /no/omc");
  }

  private double level(String plant) throws Exception {
    place.sh(0, "ngrc simulate " + plant + " --output-file level.csv --force");
    return CsvTable.read(folder.resolve("level.csv")).numbers(1)[0];
  }
}
