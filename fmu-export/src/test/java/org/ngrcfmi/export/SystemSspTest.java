package org.ngrcfmi.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.law.SampleControllers;

class SystemSspTest {
  private static final String SSD = "SystemStructure.ssd";
  private static final ControllerDesign DESIGN = SampleControllers.forces("F_x", "F_y");
  private static final String PLANT =
      """
      \uFEFF<fmiModelDescription fmiVersion="2.0">
        <ModelExchange/><CoSimulation/>
        <TypeDefinitions><SimpleType name="Mode"><Enumeration>
          <Item name="slow" value="1"/><Item name="fast" value="2"/>
        </Enumeration></SimpleType></TypeDefinitions>
        <ModelVariables>
          <ScalarVariable name="x" causality="output"><!-- state --><Real/></ScalarVariable>
          <ScalarVariable name="y" causality="output"><Real/></ScalarVariable>
          <ScalarVariable name="F_x" causality="input"><Real/></ScalarVariable>
          <ScalarVariable name="F_y" causality="input"><Real/></ScalarVariable>
          <ScalarVariable name="p" causality="input"><Real/></ScalarVariable>
          <ScalarVariable name="poles" causality="parameter"><Integer/></ScalarVariable>
          <ScalarVariable name="on" causality="parameter"><Boolean/></ScalarVariable>
          <ScalarVariable name="tag" causality="parameter"><String/></ScalarVariable>
          <ScalarVariable name="mode"><Enumeration declaredType="Mode"/></ScalarVariable>
        </ModelVariables>
      </fmiModelDescription>
      """;

  @TempDir Path folder;

  @Test
  void itHoldsBothFmusAndTheirWiring() throws Exception {
    assertThat(system(PLANT).write(file())).isEmpty();
    Packed ssp = Packed.of(file());

    assertThat(ssp.files().get("resources/plant.fmu"))
        .isEqualTo(Files.readAllBytes(folder.resolve("my plant.fmu")));
    assertThat(ssp.find(SSD, "count(//Connection)")).isEqualTo("4");
    assertThat(ssp.find(SSD, "//Connection[@startConnector='y']/@endConnector")).isEqualTo("y_y");
    assertThat(ssp.find(SSD, "//Connection[@endConnector='F_x']/@startConnector"))
        .isEqualTo("u_F_x");
    assertThat(ssp.find(SSD, "//FixedStepMaster/@stepSize")).isEqualTo("0.1");
  }

  @Test
  void startValuesTakeTheTypesOfTheirVariables() throws Exception {
    system(PLANT)
        .withPlantStart(Map.of("p", 1, "poles", 4.0, "on", "true", "tag", "a<b", "mode", 2))
        .withControllerStart(Map.of(ControllerFmu.GAIN, "0.1"))
        .write(file());
    Packed ssp = Packed.of(file());

    assertThat(ssp.find(SSD, "//Parameter[@name='p']/Real/@value")).isEqualTo("1.0");
    assertThat(ssp.find(SSD, "//Parameter[@name='poles']/Integer/@value")).isEqualTo("4");
    assertThat(ssp.find(SSD, "//Parameter[@name='on']/Boolean/@value")).isEqualTo("true");
    assertThat(ssp.find(SSD, "//Parameter[@name='tag']/String/@value")).isEqualTo("a<b");
    assertThat(ssp.find(SSD, "//Parameter[@name='mode']/Enumeration/@value")).isEqualTo("fast");
    assertThat(ssp.find(SSD, "//Parameter[@name='gain']/Real/@value")).isEqualTo("0.1");
  }

  @Test
  void aPlantWithoutASolverIsIntegratedByTheHost() throws Exception {
    system(PLANT.replace("<CoSimulation/>", "")).write(file());
    Packed ssp = Packed.of(file());

    assertThat(ssp.find(SSD, "//Component[@name='plant']/@implementation"))
        .isEqualTo("ModelExchange");
    assertThat(ssp.find(SSD, "//VariableStepSolver/@maximumStepSize")).isEqualTo("0.1");
  }

  @Test
  void aSensorThatIsNoOutputGetsAWarning() throws IOException {
    assertThat(system(PLANT.replace("\"y\" causality=\"output\"", "\"y\"")).write(file()))
        .singleElement()
        .asString()
        .contains("'y' has causality local");
  }

  @Test
  void mistakesAreNamedAndNothingIsWritten() throws IOException {
    SystemSsp system = system(PLANT);
    assertRefused(system.withPlantStart(Map.of("pole", 4)), "did you mean 'poles'");
    assertRefused(system.withPlantStart(Map.of("poles", 4.5)), "'poles' cannot start at 4.5");
    assertRefused(system.withPlantStart(Map.of("mode", "quick")), "'mode' cannot start at quick");
    assertRefused(system(PLANT.replace("F_y", "Fy")), "did you mean");
    assertRefused(system("<fmiModelDescription>"), "is not an FMU");
  }

  private void assertRefused(SystemSsp system, String words) {
    assertThatThrownBy(() -> system.write(file()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
    assertThat(file()).doesNotExist();
  }

  private Path file() {
    return folder.resolve("system.ssp");
  }

  private SystemSsp system(String plantDescription) throws IOException {
    Path plant = folder.resolve("my plant.fmu");
    Path controller = folder.resolve("controller.fmu");
    new Archive().put("modelDescription.xml", plantDescription).writeZip(plant);
    ControllerFmu.of(DESIGN).write(controller);
    return SystemSsp.of(plant, controller, DESIGN);
  }
}
