package org.ngrcfmi.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Table;
import org.ngrcfmi.fmi.Probe;

/** Units, levels and names, in systems of probes whose x and u have the unit that names the FMU. */
class ValuesInSystemsTest {
  private static final String UNITS =
      """
      <Unit name='mm'><BaseUnit m='1' factor='0.001'/></Unit><Unit name='km'><BaseUnit m='1' factor='1000'/></Unit>
      <Unit name='K'><BaseUnit K='1'/></Unit><Unit name='degC'><BaseUnit K='1' offset='273.15'/></Unit>
      """;

  @TempDir static Path folder;
  private final List<String> notes = new ArrayList<>();
  private Map<String, String> startValues = Map.of();

  @BeforeAll
  static void pack() throws IOException {
    for (String name : List.of("none", "m", "mm", "K", "degC", "dK", "ddegC")) {
      boolean relative = name.matches("dK|ddegC");
      String unit = name.equals("none") ? "" : name.substring(relative ? 1 : 0);
      Path fmu =
          Probe.version3()
              .edit("<UnitDefinitions>", "<UnitDefinitions>" + UNITS)
              .edit("unit=\"m\"", "unit='%s' relativeQuantity='%s'".formatted(unit, relative))
              .edit("name=\"u\"", "name='u' declaredType='Length'")
              .zip(folder);
      Files.move(fmu, folder.resolve(name + ".fmu"));
    }
  }

  private static String component(String name, String fmu, String... content) {
    return "<Component name='%s' source='%s.fmu'>%s</Component>"
        .formatted(name, fmu, String.join("", content));
  }

  private static String system(String name, String elements, String... content) {
    return "<System name='%s'><Elements>%s</Elements>%s</System>"
        .formatted(name, elements, String.join("", content));
  }

  private static String connector(String name, String kind, String unit) {
    return "<Connectors><Connector name='%s' kind='%s'><Real unit='%s'/></Connector></Connectors>"
        .formatted(name, kind, unit);
  }

  /** Each end is "element:connector", with no element for the system's own. */
  private static String connection(String from, String to) {
    return "<Connections><Connection startElement='%s' startConnector='%s' endElement='%s' endConnector='%s'/></Connections>"
        .formatted((Object[]) (from + ":" + to).split(":", -1));
  }

  private static String binding(String name, double value, String unit) {
    return """
        <ParameterBindings><ParameterBinding><ParameterValues><ParameterSet><Parameters>
        <Parameter name='%s'><Real value='%s' unit='%s'/></Parameter>
        </Parameters></ParameterSet></ParameterValues></ParameterBinding></ParameterBindings>
        """
        .formatted(name, value, unit);
  }

  private void assertStarts(String system, String variables, double... expected)
      throws IOException {
    Files.writeString(
        folder.resolve("SystemStructure.ssd"),
        "<SystemStructureDescription version='2.0'>%s<Units><Unit name='m'><BaseUnit m='1'/></Unit>%s</Units></SystemStructureDescription>"
            .formatted(system, UNITS));
    var table = new Table();
    try (Assembly assembly = Assembly.open(folder, startValues, notes::add)) {
      var master = new Orchestrator(0.1, Order.JACOBI);
      var placement = new Placement(assembly, master, notes::add);
      Stream.of(variables.split(" ", -1))
          .flatMap(name -> assembly.resolve(name).stream())
          .forEach(link -> placement.observe(link.pin()));
      master.run(1, table);
    }
    for (int column = 0; column < expected.length; column++) {
      assertThat(table.column(column)[0]).isCloseTo(expected[column], within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mm, '', m, 1000, 1",
    "mm, km, m, 1000, 1",
    "degC, '', K, 10, 283.15",
    "ddegC, '', dK, 10, 10",
    "dK, degC, ddegC, 10, 10"
  })
  void aUnitIsCarriedOutOfOneSystemThroughAnotherAndIntoAThird(
      String from, String between, String to, double given, double arrived) throws IOException {
    String sender =
        system(
            "r",
            component("a", from, binding("x[1]", given, "")),
            connector("out", "output", ""),
            connection("a:x[1]", ":out"));
    String passage =
        system(
            "s",
            "",
            connector("in", "input", between),
            connector("out", "output", ""),
            connection(":in", ":out"));
    String receiver =
        system("t", component("b", to), connector("in", "input", ""), connection(":in", "b:u[1]"));
    assertStarts(
        system(
            "root",
            sender + passage + receiver,
            connection("r:out", "s:in"),
            connection("s:out", "t:in")),
        "t.b.u[1]",
        arrived);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"mm, 1, 1000", "'', 1000, 1e6"})
  void aConnectorThatLeadsToTwoUnitsSaysWhichItTakes(String unit, double metres, double millimetres)
      throws IOException {
    assertStarts(
        system(
            "root",
            component("a", "m") + component("b", "mm"),
            connector("push", "parameter", ""),
            connection(":push", "a:u[1]"),
            connection(":push", "b:u[1]"),
            binding("push", 1000, unit)),
        "a.u[1] b.u[1]",
        metres,
        millimetres);
    assertThat(notes).singleElement().asString().contains("'push' has no unit", "taken to be in m");
  }

  @ParameterizedTest
  @CsvSource({
    "none, m, mm, 1, ''",
    "m, '', mm, 1, ''",
    "dK, '', degC, 1000, ''",
    "m, km, mm, 1, is in km here and in m in its FMU",
    "none, '', mm, 1000, gets values in mm as they are"
  })
  void aBindingIsConvertedOrTheUserIsTold(
      String fmu, String declared, String bound, double arrived, String note) throws IOException {
    String component =
        component("a", fmu, connector("u", "input", declared), binding("u[1]", 1000, bound));
    assertStarts(system("root", component), "a.u[1]", arrived);
    assertThat(notes).hasSize(note.isEmpty() ? 0 : 1).allMatch(text -> text.contains(note));
  }

  @Test
  void aStartValueForASystemsOutputIsInThatOutputsUnit() throws IOException {
    startValues = Map.of("out", "1000");
    assertStarts(
        system(
            "root",
            component("a", "m"),
            connector("out", "output", "mm"),
            connection("a:x[1]", ":out")),
        "a.x[1]",
        1);
  }

  @ParameterizedTest
  @CsvSource({"s.a.u[1], other, 5", "s.push, other, 5", "other, a.u[1], 2", "other, other, 2"})
  void theHigherLevelWinsAndThenTheConnector(String outer, String inner, double arrived)
      throws IOException {
    String subsystem =
        system(
            "s",
            component("a", "none", binding("u[1]", 1, "")),
            connector("push", "parameter", ""),
            connection(":push", "a:u[1]"),
            binding("push", 2, ""),
            binding(inner, 3, ""));
    assertStarts(system("root", subsystem, binding(outer, 5, "")), "s.a.u[1]", arrived);
  }

  @ParameterizedTest
  @CsvSource({"'', 3", "4, 4"})
  void aStructuralParameterSizesArraysThroughConnectors(String start, int size) throws IOException {
    startValues = start.isEmpty() ? Map.of() : Map.of("N", start);
    String subsystem =
        system(
            "s",
            component("a", "none", binding("n", 1, "")),
            connector("M", "structuralParameter", ""),
            connection(":M", "a:n"));
    assertStarts(
        system(
            "root",
            subsystem,
            connector("N", "structuralParameter", ""),
            connection(":N", "s:M"),
            binding("N", 3, "")),
        "s.a.n s.a.k[" + size + "]",
        size,
        size);
  }

  @Test
  void variablesOfOneFullNameShareValuesFromAboveAndNothingElse() throws IOException {
    String elements =
        component("B.C", "mm", binding("x[2]", 5, ""))
            + system("B", component("C", "m"))
            + component("p", "m");
    assertStarts(
        system("root", elements, binding("B.C.x[1]", 7, "m"), connection("B.C:x[2]", "p:u[1]")),
        "B.C.x[1] B.C.x[2] p.u[1]",
        7000,
        7,
        5,
        0,
        0.005);
    assertThat(notes).singleElement().asString().contains("two components", "'B.C'");
  }
}
