package org.ngrcfmi.app.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.simulate.SimulationRequest.Times;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;

/** With sigma = 0 the Lorenz plant's x is the integral of F_x. */
class SimulateFmuTest {
  @TempDir Path folder;
  private Path lorenz;
  private final Runs runs = new Runs();

  @BeforeEach
  void copyPlant() throws Exception {
    lorenz = ShippedPlants.copy("Lorenz.fmu", folder.resolve("Lorenz.fmu"));
    runs.startValues = Map.of("sigma", "0", "x_start", "0");
    runs.times = new Times(0.0, 0.3, 0.1, null);
  }

  private void input(String text) throws Exception {
    runs.inputFile = Files.writeString(folder.resolve("in.csv"), text.replace('/', '\n'));
  }

  @Test
  void writesTheOutputsAtTheModelsOwnStepByDefault() throws Exception {
    runs.startValues = Map.of();
    runs.times = new Times(null, 0.5, null, null);
    List<String> lines = runs.run(lorenz);
    assertThat(lines).hasSize(102).startsWith("\"time\",\"x\",\"y\",\"z\"", "0.0,1.0,1.0,100.0");
    assertThat(Runs.column(lines, 3)[100]).isCloseTo(90.81146277721751, within(1e-10));
  }

  @Test
  void aSmallerStepChangesNoRowsTimeAndTheStopTimeEndsTheRun() throws Exception {
    runs.times = new Times(1.0, 1.25, 0.1, 0.03);
    assertThat(Runs.column(runs.run(lorenz), 0))
        .containsExactly(new double[] {1, 1.1, 1.2, 1.25}, within(1e-15));
  }

  @Test
  void coSimulationHoldsInputsOverAStepAndStopsAtJumps() throws Exception {
    input("time,F_x/0,0/0.15,1.5/0.15,-1/");
    List<String> lines = runs.run(lorenz, "x");
    assertThat(Runs.column(lines, 0)).containsExactly(0, 0.1, 0.15, 0.2, 0.3);
    assertThat(Runs.column(lines, 1))
        .containsExactly(new double[] {0, 0, 0.05, 0, -0.1}, within(1e-14));
  }

  @Test
  void modelExchangeFollowsInputsWithinAStep() throws Exception {
    input("\uFEFFf_x;Time\r/0;0\r/1,5;0,15\r/-1;0,15\r/");
    runs.type = InterfaceType.MODEL_EXCHANGE;
    assertThat(Runs.column(runs.run(lorenz, "x"), 1))
        .containsExactly(new double[] {0, 0.05, 0.1125, 0.0625, -0.0375}, within(1e-10));
  }

  @Test
  void aTagThatIsLoggedOnChangeJumps() throws Exception {
    runs.type = InterfaceType.MODEL_EXCHANGE;
    input("time,F_x/0,0/0.05,0/0.05,2/0.25,2/0.25,-1/");
    List<String> expected = runs.run(lorenz, "x");
    input("Wer,time,Was/F_x,0,0/F_x,0.05,2/F_x,0.25,-1/");
    assertThat(runs.run(lorenz, "x")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,Fx/0,1 | unknown input 'Fx'; did you mean 'F_x'?",
        "time,x/0,1 | no column names a free input",
        "time,F_x/1,1/0,1 | line 3: time goes backwards",
        "time,F_x/0,1/1,NaN/2,1 | line 3: 'F_x' has no finite value"
      })
  void refusesInputFilesThatCannotBeMeant(String text, String message) throws Exception {
    input(text);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> runs.run(lorenz))
        .withMessageContaining(message);
  }

  @Test
  void inspectionNamesVariablesInTheStandardsWords() throws Exception {
    try (Fmu fmu = Fmu.open(lorenz)) {
      assertThat(Inspection.text(fmu)).containsPattern("\nrho +Real +input +continuous +100.5");
      JsonNode json = new ObjectMapper().readTree(Inspection.json(fmu));
      assertThat(json.at("/interfaces/CoSimulation/canGetAndSetFMUstate").asBoolean()).isTrue();
      assertThat(json.at("/variables/0/causality").asText()).isEqualTo("output");
      assertThat(json.at("/variables/0").has("min")).isFalse();
    }
  }
}
