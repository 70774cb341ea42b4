package org.ngrcfmi.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Table;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fuzz;
import org.ngrcfmi.fmi.Probe;

/**
 * Systems of the FMI 3 probe, in which x' = -k x + u. Its der(x) is declared an output that follows
 * u at once.
 */
class SystemTest {
  private static final String NESTED =
      """
      <SystemStructureDescription version='2.0' name='nested'><System name='root'>
        <Connectors><Connector name='push' kind='parameter'><Float64 unit='km'/></Connector><Connector name='result' kind='output'><Float64 unit='mm'/></Connector></Connectors>
        <ParameterBindings>
          <ParameterBinding prefix='set.'>
            <ParameterValues><ParameterSet><Parameters>
              <Parameter name='start'><Float64 value='50' unit='mm'/></Parameter>
              <Parameter name='force'><Float64 value='0.002'/></Parameter>
              <Parameter name='count'><Int32 value='7'/></Parameter>
              <Parameter name='unmapped'><Float64 value='1'/></Parameter>
            </Parameters></ParameterSet></ParameterValues>
            <ParameterMapping><ParameterMapping>
              <MappingEntry source='set.start' target='inner.a.x[1]'><LinearTransformation factor='2' offset='1'/></MappingEntry>
              <MappingEntry source='set.force' target='push'/>
              <MappingEntry source='set.count' target='inner.a.Int32_in'/>
            </ParameterMapping></ParameterMapping>
          </ParameterBinding>
        </ParameterBindings>
        <Elements>
          <System name='inner'>
            <Connectors><Connector name='in' kind='input'><Float64 unit='m'/></Connector><Connector name='out' kind='output'><Float64 unit='m'/></Connector><Connector name='count' kind='output'><Int32/></Connector></Connectors>
            <Elements><Component name='a' source='probe.fmu'>
              <ParameterBindings><ParameterBinding><ParameterValues><ParameterSet><Parameters>
                <Parameter name='n'><UInt64 value='3'/></Parameter><Parameter name='x'><Float64 value='9 8 7'/></Parameter>
              </Parameters></ParameterSet></ParameterValues></ParameterBinding></ParameterBindings>
            </Component></Elements>
            <Connections>
              <Connection startConnector='in' endElement='a' endConnector='u' endIndices='3'/>
              <Connection startElement='a' startConnector='x' startIndices='1' endConnector='out'/>
              <Connection startElement='a' startConnector='Int32_out' endConnector='count'/>
            </Connections>
          </System>
          <Component name='b' source='probe.fmu' implementation='ModelExchange'/>
        </Elements>
        <Connections>
          <Connection startConnector='push' endElement='inner' endConnector='in'/>
          <Connection startElement='inner' startConnector='out' endConnector='result'/>
          <Connection startElement='b' startConnector='u[1]' endElement='inner' endConnector='out'><LinearTransformation factor='-1' offset='3'/></Connection>
          <Connection startElement='inner' startConnector='count' endElement='b' endConnector='gear'><IntegerMappingTransformation><MapEntry source='7' target='2'/></IntegerMappingTransformation></Connection>
        </Connections></System>
        <Units><Unit name='m'><BaseUnit m='1'/></Unit><Unit name='km'><BaseUnit m='1' factor='1000'/></Unit><Unit name='mm'><BaseUnit m='1' factor='0.001'/></Unit></Units>
      </SystemStructureDescription>
      """;

  /** u = 1 + gain * (u - x), so that u stays 1 / (1 - gain) at x = 0. */
  private static final String LOOP =
      """
      <SystemStructureDescription version='1.0' name='loop'><System name='root'>
        <Elements><Component name='a' source='probe.fmu' implementation='%1$s'/><Component name='b' source='probe.fmu' implementation='%1$s'/></Elements>
        <Connections>
          <Connection startElement='a' startConnector='der(x)[1]' endElement='b' endConnector='u[1]'/>
          <Connection startElement='b' startConnector='der(x)[1]' endElement='a' endConnector='u[1]'><LinearTransformation factor='%2$s' offset='1'/></Connection>
        </Connections></System>
      </SystemStructureDescription>
      """;

  /** Feedthrough from a through b to c, with the wires listed against the flow. */
  private static final String CHAIN =
      """
      <SystemStructureDescription version='1.0' name='chain'><System name='root'>
        <Elements><Component name='a' source='probe.fmu' implementation='CoSimulation'/><Component name='b' source='probe.fmu' implementation='CoSimulation'/><Component name='c' source='probe.fmu' implementation='CoSimulation'/></Elements>
        <Connections>
          <Connection startElement='b' startConnector='der(x)[1]' endElement='c' endConnector='u[1]'/>
          <Connection startElement='a' startConnector='der(x)[1]' endElement='b' endConnector='u[1]'>%s</Connection>
        </Connections></System>
      </SystemStructureDescription>
      """;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private final Table table = new Table();

  @BeforeEach
  void pack() {
    Probe.version3()
        .edit("derivative=\"2\"", "causality='output'")
        .edit("<Output ", "<Output valueReference='3' dependencies='2 4'/><Output ")
        .zip(folder);
  }

  private Assembly open(String structure) throws IOException {
    Files.writeString(folder.resolve("SystemStructure.ssd"), structure);
    return Assembly.open(folder, Map.of(), notes::add);
  }

  private void run(Assembly assembly, String... variables) {
    var master = new Orchestrator(0.1, Order.JACOBI);
    var placement = new Placement(assembly, master, notes::add);
    Arrays.stream(variables)
        .forEach(name -> placement.observe(assembly.resolve(name).get(0).pin()));
    master.run(3, table);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<LinearTransformation factor='1' offset='0'/>"})
  void aChainStartsConsistentAndLagsAStepWithOrWithoutATransformation(String transformation)
      throws IOException {
    try (Assembly assembly = open(CHAIN.formatted(transformation))) {
      var master = new Orchestrator(0.1, Order.JACOBI);
      var placement = new Placement(assembly, master, notes::add);
      Stream.of("c.u[1]", "b.der(x)[1]", "b.u[1]", "a.der(x)[1]")
          .forEach(name -> placement.observe(assembly.resolve(name).get(0).pin()));
      placement.drive(assembly.resolve("a.u[1]").get(0).pin(), (step, time) -> 5 + step);
      master.run(3, table);
    }
    for (int column = 0; column < 4; column += 2) {
      double[] source = table.column(column + 1);
      assertThat(source).doesNotHaveDuplicates();
      assertThat(table.column(column)).containsExactly(source[0], source[0], source[1], source[2]);
    }
  }

  @Test
  void valuesPassThroughSystemsMappingsUnitsAndTransformations() throws IOException {
    try (Assembly assembly = open(NESTED)) {
      run(assembly, "inner.a.x[1]", "inner.a.x[2]", "inner.a.u[3]", "b.u[1]", "b.gear");
      assertThat(assembly.resolve("result").get(0).fromPin().applyAsDouble(1.1))
          .isCloseTo(1100, within(1e-9));
      assertThat(assembly.resolve("push").get(0).fromPin().applyAsDouble(2))
          .isCloseTo(0.002, within(1e-15));
    }
    assertThat(IntStream.range(0, 5).mapToDouble(column -> table.column(column)[0]).toArray())
        .containsExactly(new double[] {1.1, 8, 2, 1.9, 2}, within(1e-12));
    assertThat(table.column(3)[3]).isCloseTo(3 - 1.1 * Math.exp(-0.3), within(1e-12));
    assertThat(notes).isEmpty();
  }

  @Test
  void aLoopIsSolvedAtEveryPointUnderModelExchange() throws IOException {
    try (Assembly assembly = open(LOOP.formatted("ModelExchange", -2))) {
      run(assembly, "a.u[1]", "b.der(x)[1]");
    }
    assertThat(table.column(0)[0]).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(table.column(0))
        .containsExactly(
            Arrays.stream(table.column(1)).map(y -> 1 - 2 * y).toArray(), within(1e-11));
  }

  @Test
  void underCoSimulationALoopOfSmallGainIsNamedAndStepped() throws IOException {
    try (Assembly assembly = open(LOOP.formatted("CoSimulation", 0.5))) {
      run(assembly, "a.u[1]");
    }
    assertThat(table.column(0)[0]).isCloseTo(2, within(1e-11));
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("the algebraic loop a.der(x)[1] -> b.u[1], b.der(x)[1] -> a.u[1]");
  }

  @ParameterizedTest
  @CsvSource({"CoSimulation, -2, gain is not below 1", "ModelExchange, 1, no solution was found"})
  void aLoopThatCannotBeSolvedIsNamed(String type, double gain, String cause) throws IOException {
    try (Assembly assembly = open(LOOP.formatted(type, gain))) {
      assertThatThrownBy(() -> run(assembly, "a.u[1]"))
          .hasMessageContainingAll("a.der(x)[1] -> b.u[1]", cause);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "m='1' factor='1000' | s='1' | they measure different quantities",
        "name='km' | name='league' | km has no BaseUnit",
        "endIndices='3' | `` | one end has 1 values and the other 3",
        "startConnector='Int32_out' | startConnector='gap' | differ in type",
        "endConnector='gear' | endConnector='period' | to a fixed parameter"
      })
  void refusesByName(String from, String to, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open(NESTED.replace(from, to)).close())
        .withMessageContaining(message);
  }

  @Test
  void aDamagedSystemIsReadOrRefused() throws IOException {
    var random = new Random(5);
    int refused = 0;
    for (int i = 0; i < 300; i++) {
      try (Assembly assembly = open(Fuzz.damage(NESTED, random))) {
        assertThat(assembly.parts()).isNotEmpty();
      } catch (InvalidModelException | InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 270);
  }
}
