package org.ngrcfmi.fmi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.cosim.Table;

class Fmi3Test {
  @TempDir Path folder;
  private final Table table = new Table();

  private Outcome run(InstanceBuilder settings, String... variables) {
    try (FmuInstance instance = settings.create()) {
      return new Orchestrator(0.25, Order.JACOBI)
          .add(instance)
          .drive(instance, "u[2]", (step, time) -> 4)
          .observe(instance, List.of(variables))
          .run(4, table);
    }
  }

  private double last(int column) {
    double[] values = table.column(column);
    return values[values.length - 1];
  }

  @Test
  void anArrayIsOneVariableForEachElement() {
    try (Fmu fmu =
        Probe.version3()
            .edit(
                "name=\"gap\" valueReference=\"13\"/>",
                "name='gap' valueReference='13'><Dimension start='2'/><Dimension start='3'/></Float64>")
            .open(folder)) {
      assertThat(fmu.version()).isEqualTo("3.0");
      assertThat(fmu.elements("gap"))
          .extracting(Variable::name)
          .containsExactly("gap[1,1]", "gap[1,2]", "gap[1,3]", "gap[2,1]", "gap[2,2]", "gap[2,3]");
      assertThat(fmu.variable("k[2]").start()).isEqualTo(2.0);
      assertThat(fmu.variable("position[2]"))
          .returns("m", Variable::unit)
          .returns(100.0, Variable::max)
          .returns(fmu.variable("x[2]"), fmu::original);
      assertThat(fmu.description())
          .returns(2, ModelDescription::continuousStates)
          .returns(6, ModelDescription::eventIndicators);
      assertThat(fmu.feedsThrough(fmu.variable("u[1]"), fmu.variable("x[1]"))).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(InterfaceType.class)
  void settingOneElementKeepsTheOthers(InterfaceType type) {
    try (Fmu fmu = Fmu.open(Probe.version3().zip(folder), Map.of("n", 3))) {
      run(
          fmu.instance()
              .interfaceType(type)
              .tolerance(1e-10)
              .start("x", "[1, 0, 1]")
              .start("k[1]", 0.5)
              .start("u[3]", 3)
              .start("period", 0.3),
          "x[1]",
          "x[2]",
          "x[3]",
          "ticks");
    }
    assertThat(last(0)).isCloseTo(Math.exp(-0.5), within(1e-8));
    assertThat(last(1)).isCloseTo(2 * (1 - Math.exp(-2)), within(1e-8));
    assertThat(last(2)).isCloseTo(1, within(1e-8));
    assertThat(table.column(3)).containsExactly(0, 0, 1, 2, 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void earlyReturnsAndDiscardsLoseNoTime(boolean eventMode) {
    try (Fmu fmu =
        Probe.version3()
            .edit("hasEventMode=\"true\"", "hasEventMode='" + eventMode + "'")
            .open(folder)) {
      run(fmu.instance().start("period", 0.11).start("longest", 0.07), "x[2]", "ticks", "events");
    }
    assertThat(last(0)).isCloseTo(2 * (1 - Math.exp(-2)), within(1e-12));
    assertThat(last(1)).isEqualTo(9);
    assertThat(last(2)).isEqualTo(eventMode ? 9 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "0.25, true, 1 2 3 4",
    "0.1, true, 2 5 7 10",
    "0.1, false, 2 5 7 10",
    "0.3, false, 0 1 2 3"
  })
  void aTimeEventThatIsOnlyAnnouncedTakesPlace(double period, boolean anyStep, String ticks) {
    try (Fmu fmu =
        Probe.version3("-DQUIET")
            .edit("StepSize=\"true\"", "StepSize='" + anyStep + "'")
            .open(folder)) {
      run(fmu.instance().start("period", period), "ticks", "x[2]");
    }
    assertThat(Arrays.stream(table.column(0)).skip(1).mapToObj(count -> "" + (int) count))
        .containsExactly(ticks.split(" ", -1));
    assertThat(last(1)).isCloseTo(2 * (1 - Math.exp(-2)), within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void eventsThatAreAnnouncedForThePastAreMadeUp(InterfaceType type) {
    try (Fmu fmu = Probe.version3("-DQUIET").open(folder);
        FmuInstance instance = fmu.instance().interfaceType(type).start("period", 0.1).create()) {
      new Orchestrator(0.1, Order.JACOBI)
          .startTime(0.35)
          .add(instance)
          .observe(instance, List.of("ticks"))
          .run(2, table);
    }
    assertThat(table.column(0)).containsExactly(3, 4, 5);
  }

  @Test
  void quirksWhoseMeaningIsPlainAreTolerated() {
    String derivative = "<ContinuousStateDerivative valueReference=\"3\"/>";
    try (Fmu fmu =
        Probe.version3()
            .edit(derivative, derivative + derivative)
            .edit("start=\"INF\"", "start='inf' min='-Infinity' max=''")
            .edit("start=\"false\"", "start='True'")
            .open(folder)) {
      assertThat(fmu.description().continuousStates()).isEqualTo(2);
      assertThat(fmu.variable("period").start()).isEqualTo(Double.POSITIVE_INFINITY);
      assertThat(fmu.variable("Boolean_in").start()).isEqualTo(true);
    }
  }

  @Test
  void anFmuMayEndTheRunWithinAStep() {
    try (Fmu fmu = Probe.version3().open(folder)) {
      assertThat(run(fmu.instance().start("endTime", 0.6), "x[2]"))
          .isEqualTo(new Outcome(Outcome.Ending.MODEL_STOPPED, 3, 0.6, "probe.fmu"));
    }
  }

  @Test
  void twoCrossingsWithinOneStepAreFound() {
    try (Fmu fmu = Probe.version3().open(folder)) {
      run(fmu.instance().interfaceType(InterfaceType.MODEL_EXCHANGE).solver(Solver.RK4), "events");
    }
    assertThat(table.column(0)).containsExactly(0, 0, 0, 2, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "Float32, -0.5, 3e38",
    "Int8, -128, 127",
    "UInt8, 0, 255",
    "Int16, -32768, 32767",
    "UInt16, 0, 65535",
    "Int32, -2147483648, 2147483647",
    "UInt32, 0, 4294967295",
    "Int64, -9007199254740992, 9007199254740992",
    "UInt64, 0, 9223372036854775808",
    "Boolean, 0, 1"
  })
  void everyNumericTypeKeepsItsRange(String type, double low, double high) {
    try (Fmu fmu = Probe.version3().open(folder);
        FmuInstance instance = fmu.instance().create()) {
      new Orchestrator(1, Order.JACOBI)
          .add(instance)
          .drive(instance, type + "_in", (step, time) -> step == 0 ? low : high)
          .observe(instance, List.of(type + "_out"))
          .run(2, table);
      assertThat(fmu.typeName(fmu.variable(type + "_in"))).isEqualTo(type);
    }
    assertThat(table.column(0))
        .containsExactly(low, low, type.equals("Float32") ? (float) high : high);
  }

  @Test
  void textsAndLongIntegersAreExact() {
    try (Fmu fmu = Probe.version3().open(folder);
        FmuInstance instance =
            fmu.instance()
                .start("UInt64_in", "18446744073709551615")
                .start("blob", "00ff10")
                .start("gear", "high")
                .create();
        FmuInstance other = fmu.instance().create()) {
      new Orchestrator(1, Order.JACOBI)
          .add(instance)
          .observe(instance, List.of("gear"))
          .run(0, table);
      assertThat(table.column(0)).containsExactly(2);
      assertThat(instance.text("UInt64_out")).isEqualTo("18446744073709551615");
      assertThat(instance.text("blob")).isEqualTo("00ff10");
      assertThat(instance.text("resources")).startsWith("/").endsWith("/resources/");
      assertThat(instance.text("name")).isNotEqualTo(other.text("name"));
    }
  }

  @Test
  void aMessageNamesItsVariableAndIsNoFormat() {
    try (Fmu fmu = Probe.version3().open(folder)) {
      assertThatExceptionOfType(ModelFailedException.class)
          .isThrownBy(() -> run(fmu.instance().start("u[1]", "inf")))
          .withMessageContaining("fmi3SetFloat64 returned error")
          .withMessageEndingWith("u[1] is 100% #1");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UInt8_in | 256 | fits UInt8",
        "UInt64_in | 18446744073709551616 | fits UInt64",
        "k | 1 2 3 | takes 2 values, not 3",
        "blob | 0g | hexadecimal",
        "n | 3 | sets the size of arrays"
      })
  void anUnsuitableStartValueIsRefused(String variable, String value, String message) {
    try (Fmu fmu = Probe.version3().open(folder)) {
      assertThatExceptionOfType(InvalidModelException.class)
          .isThrownBy(() -> fmu.instance().start(variable, value))
          .withMessageContaining(message);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<Int32 name=\"ticks\" | <Clock name=\"ticks\" | 'ticks' is a clock",
        "start=\"2\" min=\"1\" max=\"8\" | start=\"9999999999999\" | more than the limit of 200000",
        "max=\"8\" | max=\"1\" | outside the limits of 'n'"
      })
  void refusesByName(String from, String to, String message) {
    assertThatExceptionOfType(InvalidModelException.class)
        .isThrownBy(() -> Probe.version3().edit(from, to).open(folder))
        .withMessageContaining(message);
  }

  @Test
  void scheduledExecutionIsRefusedByName() {
    assertThatExceptionOfType(InvalidModelException.class)
        .isThrownBy(
            () ->
                Probe.version3()
                    .edit("<ModelExchange", "<Other")
                    .edit("<CoSimulation", "<ScheduledExecution")
                    .open(folder))
        .withMessageContaining("only scheduled execution");
  }

  @Test
  void aDamagedDescriptionIsReadOrRefused() throws IOException {
    String xml = new String(Probe.version3().entries.get(Probe.XML), UTF_8);
    var random = new Random(3);
    int refused = 0;
    for (int i = 0; i < 600; i++) {
      Files.writeString(folder.resolve(Probe.XML), Fuzz.damage(xml, random));
      try (Fmu fmu = Fmu.open(folder)) {
        fmu.description()
            .variables()
            .forEach(
                variable -> assertThat(fmu.original(variable).type()).isEqualTo(variable.type()));
      } catch (InvalidModelException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(50, 550);
  }
}
