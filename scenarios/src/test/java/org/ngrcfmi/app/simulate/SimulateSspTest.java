package org.ngrcfmi.app.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.simulate.SimulationRequest.Times;

/** Two integrators in a row: with sigma = 0 the Lorenz plant's x is the integral of F_x. */
class SimulateSspTest {
  private static final String STRUCTURE =
      """
      <SystemStructureDescription version='1.0' name='chain'
          xmlns='http://ssp-standard.org/SSP1/SystemStructureDescription'>
        <System name='root'>
          <Connectors>
            <Connector name='force' kind='input'><Real/></Connector>
            <Connector name='result' kind='output'><Real/></Connector>
          </Connectors>
          <ParameterBindings><ParameterBinding prefix='a.'><ParameterValues>
            <ParameterSet version='1.0' name='inline'><Parameters>
              <Parameter name='x_start'><Real value='2'/></Parameter>
              <Parameter name='F_x'><Real value='200'/></Parameter>
            </Parameters></ParameterSet>
          </ParameterValues></ParameterBinding></ParameterBindings>
          <Elements>
            <Component name='a' source='resources/my%20plant.fmu'>
              <Connectors><Connector name='x' kind='output'><Real unit='m'/></Connector></Connectors>
              <ParameterBindings><ParameterBinding source='resources/p.ssv'/></ParameterBindings>
            </Component>
            <Component name='b' source='resources/my%20plant.fmu' implementation='ModelExchange'>
              <Connectors><Connector name='F_x' kind='input'><Real unit="m"/></Connector></Connectors>
              <ParameterBindings><ParameterBinding source='resources/p.ssv'/></ParameterBindings>
            </Component>
          </Elements>
          <Connections>
            <Connection startElement='b' startConnector='F_x' endElement='a' endConnector='x'></Connection>
            <Connection startConnector='force' endElement='a' endConnector='F_x'/>
            <Connection startElement='b' startConnector='x' endConnector='result'/>
          </Connections>
        </System>
        <DefaultExperiment stopTime='0.01'/>
      </SystemStructureDescription>
      """;
  private static final String VALUES =
      """
      <ParameterSet version='1.0' name='file'><Parameters>
        <Parameter name='sigma'><Real value='0'/></Parameter>
        <Parameter name='x_start'><Real value='0'/></Parameter>
      </Parameters></ParameterSet>
      """;

  @TempDir Path folder;
  private final Runs runs = new Runs();

  private Path pack(String structure) throws Exception {
    Path file = folder.resolve("chain.ssp");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("SystemStructure.ssd"));
      zip.write(structure.getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("resources/p.ssv"));
      zip.write(VALUES.getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("resources/my plant.fmu"));
      Files.copy(ShippedPlants.copy("Lorenz.fmu", folder.resolve("Lorenz.fmu")), zip);
    }
    return file;
  }

  @Test
  void bindsParametersAndStepsInJacobiOrder() throws Exception {
    List<String> lines = runs.run(pack(STRUCTURE));
    assertThat(lines.get(0))
        .isEqualTo("\"time\",\"a.x\",\"a.y\",\"a.z\",\"b.x\",\"b.y\",\"b.z\",\"result\"");
    assertThat(Runs.column(lines, 1)).containsExactly(new double[] {2, 3, 4}, within(1e-12));
    assertThat(Runs.column(lines, 7)).containsExactly(new double[] {0, 0.01, 0.025}, within(1e-12));
  }

  @Test
  void theOutputIntervalLeavesTheSystemsStepAloneAndStartValuesWin() throws Exception {
    runs.times = new Times(null, null, 0.01, null);
    runs.startValues = Map.of("force", "400");
    assertThat(Runs.column(runs.run(pack(STRUCTURE), "result"), 1))
        .containsExactly(new double[] {0, 0.03}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "version='1.0' name='chain' | version='3.0' | only SSP 1.0 and 2.0 are supported",
        "<Elements> | <Elements><SignalDictionaryReference/> | signal dictionaries are not",
        "unit='m' | unit='km' | cannot convert km to m: km has no BaseUnit",
        "resources/my%20 | ../my | the source ../myplant.fmu is not inside the package",
        "endElement='a' | endElement='aa' | unknown component 'aa'; did you mean 'a'?",
        "endConnector='x' | endConnector='F_y' suppressUnitConversion='true' | exactly one of",
        "value='200' | value='many' | 'F_x' of my plant.fmu takes a number",
        "name='b' | name='a' | two components are named 'a'",
        "</Elements> | </Element> | is not valid XML at line 23"
      })
  void refusesByName(String from, String to, String message) throws Exception {
    assertThat(STRUCTURE).contains(from);
    Path file = pack(STRUCTURE.replace(from, to));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> runs.run(file))
        .withMessageContaining(message);
  }
}
