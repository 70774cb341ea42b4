package org.ngrcfmi.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.cosim.Outcome.Ending;
import org.ngrcfmi.cosim.Signal;
import org.ngrcfmi.cosim.Table;

class CoSimulationTest {
  @TempDir Path folder;
  private Fmu fmu;
  private final Table table = new Table();

  @BeforeEach
  void open() {
    fmu = new Probe().open(folder);
  }

  @AfterEach
  void close() {
    fmu.close();
  }

  /** Hides that a model is native, so that it is stepped through the model interface. */
  private record Wrapped(Model model) implements Model {
    @Override
    public String name() {
      return model.name();
    }

    @Override
    public Input input(List<String> variables) {
      return model.input(variables);
    }

    @Override
    public Output output(List<String> variables) {
      return model.output(variables);
    }

    @Override
    public void beginInitialization(double startTime) {
      model.beginInitialization(startTime);
    }

    @Override
    public void endInitialization() {
      model.endInitialization();
    }

    @Override
    public boolean step(double time, double size) {
      return model.step(time, size);
    }
  }

  private Outcome run(InstanceBuilder builder, String... observed) {
    try (FmuInstance model = builder.create()) {
      return new Orchestrator(0.25, Order.JACOBI)
          .add(model)
          .observe(model, List.of(observed))
          .run(4, table);
    }
  }

  private InstanceBuilder faulty(String fault) {
    return fmu.instance().start("fault", fault).start("faultTime", 0.5);
  }

  @Test
  void startValuesOfEveryTypeReachTheModel() {
    Map<String, Object> values =
        Map.of("x[1,2]", 4, "k", "2", "n", 21, "on", true, "fault", "warn", "last", -3.5);
    run(fmu.instance().start(values), "x", "twiceN", "wasOn", "fault", "last", "steps");
    assertThat(table.rows.get(0)).containsExactly(0, 4, 42, 1, 2, -3.5, 0);
    assertThat(table.rows.get(4)).containsExactly(1, 0.25, 42, 1, 2, -3.5, 4);
  }

  @Test
  void stringsRoundTrip() {
    try (FmuInstance model = fmu.instance().start("label", "Größe %s").create()) {
      model.beginInitialization(0);
      assertThat(model.text("label")).isEqualTo("Größe %s");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stifness | 1 | did you mean 'stiffness'?",
        "k | 1,5 | takes a number",
        "n | 1.5 | takes a whole number",
        "on | 2 | takes true or false",
        "fault | 99 | takes one of {none=1",
        "der(x) | 1 | takes no start value"
      })
  void refusesWrongStartValues(String name, String value, String message) {
    assertThatThrownBy(() -> fmu.instance().start(name, value))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesToDriveAFixedParameter() {
    try (FmuInstance model = fmu.instance().create()) {
      assertThatThrownBy(() -> model.input(List.of("last")))
          .isInstanceOf(InvalidModelException.class)
          .hasMessageContaining("'last' of probe.fmu cannot be set during a run");
    }
  }

  @Test
  void subStepsRefineAnEulerModel() {
    run(fmu.instance().subSteps(250), "x", "steps");
    assertThat(table.last(0)).isCloseTo(Math.pow(0.999, 1000), within(1e-12));
    assertThat(table.last(1)).isEqualTo(1000);
  }

  @ParameterizedTest
  @EnumSource
  void nativeBlocksMatchTheGenericPathBitForBit(Order order) {
    List<double[]> fused = closedLoop(order, false);
    assertThat(fused).hasSizeBetween(600, 999).containsExactlyElementsOf(closedLoop(order, true));
  }

  private List<double[]> closedLoop(Order order, boolean generic) {
    Table rows = new Table();
    try (FmuInstance first = fmu.instance().subSteps(3).create();
        FmuInstance b = fmu.instance().start("x", -2).create()) {
      Model a = generic ? new Wrapped(first) : first;
      List<String> all = List.of("x", "twiceN", "wasOn", "der(x)", "steps");
      new Orchestrator(0.01, order)
          .add(a)
          .add(b)
          .connect(a, "x", b, "u", Signal.noise(0.1, 7))
          .connect(b, "der(x)", a, "u")
          .connect(a, "wasOn", b, "on")
          .connect(a, "twiceN", b, "n")
          .drive(a, "on", (step, time) -> step >= 300 ? 1 : 0)
          .drive(a, "n", (step, time) -> -0.7 * step)
          .drive(b, "k", (step, time) -> 1 + time)
          .observe(a, all)
          .observe(b, all)
          .bound(b, "twiceN", -2000, 0)
          .run(1000, rows);
    }
    return rows.rows;
  }

  @Test
  void warningsAreLoggedWithTheirArgumentsAndTheRunGoesOn() {
    List<String> log = new ArrayList<>();
    assertThat(run(faulty("warn").log(log::add)).completed()).isTrue();
    assertThat(log)
        .containsExactly(
            "[warning] fault 2 at 0.50 in probe", "[warning] fault 2 at 0.75 in probe");
  }

  @Test
  void aTraceShowsEveryCallAndChangesNoResult() {
    List<String> calls = new ArrayList<>();
    run(fmu.instance().start("last", 2.5).traceCalls(calls::add), "x");
    assertThat(calls)
        .containsSubsequence(
            "fmi2SetReal([4294967295], 1, [2.5]) -> OK",
            "fmi2DoStep(0.0, 0.25, 1) -> OK",
            "fmi2GetReal([0], 1, [0.75]) -> OK",
            "fmi2Terminate() -> OK");
    assertThat(table.last(0)).isEqualTo(Math.pow(0.75, 4));
  }

  @Test
  void errorsAreAskedForWhereTheyAreACategoryAndNameTheirVariables() {
    fmu.close();
    String categories = "<Category name='logEvents'/><Category name='logStatusError'/>";
    fmu =
        new Probe()
            .edit("<DefaultE", "<LogCategories>" + categories + "</LogCategories><DefaultE")
            .open(folder);
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> run(faulty("fail")))
        .extracting(ModelFailedException::log)
        .isEqualTo(
            List.of("[warning] fault 5 at 0.50 in probe", "[error] k and twiceN clash in #r99#"));
  }

  @Test
  void longLogLinesArriveWhole() {
    List<String> log = new ArrayList<>();
    run(faulty("shout").log(log::add));
    assertThat(log.get(1)).hasSize("[warning] ".length() + 5000).endsWith("end");
  }

  @Test
  void discardWithTerminatedIsANormalStop() {
    assertThat(run(faulty("stop"), "x"))
        .isEqualTo(new Outcome(Ending.MODEL_STOPPED, 3, 0.625, "probe.fmu"));
    assertThat(table.column(0)).containsExactly(1, 0.75, 0.5625, 0.5625 * 0.875);
  }

  @ParameterizedTest
  @CsvSource({"reject, discard", "fail, error", "die, fatal"})
  void failuresNameModelTimeAndLogAndKeepEarlierRows(String fault, String status) {
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> run(faulty(fault), "x"))
        .withMessageStartingWith("probe.fmu failed at t = 0.5 s: fmi2DoStep returned " + status)
        .withMessageEndingWith("at 0.50 in probe");
    assertThat(table.times()).containsExactly(0, 0.25, 0.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRejectedInputNamesTheFunction(boolean generic) {
    try (FmuInstance instance = fmu.instance().create()) {
      Model model = generic ? new Wrapped(instance) : instance;
      Orchestrator master =
          new Orchestrator(0.5, Order.JACOBI)
              .add(model)
              .drive(model, "u", (step, time) -> step < 2 ? 0 : Double.NaN);
      assertThatExceptionOfType(ModelFailedException.class)
          .isThrownBy(() -> master.run(9, table))
          .withMessage("probe.fmu failed at t = 1 s: fmi2SetReal returned error");
      assertThat(table.rows).hasSize(3);
    }
  }

  @Test
  void aDiscardedStepIsTakenAgainInParts(@TempDir Path place) {
    try (Fmu limited =
            new Probe("-DLONGEST=0.1")
                .edit("<CoSimulation ", "<CoSimulation canGetAndSetFMUstate='true' ")
                .open(place);
        FmuInstance instance = limited.instance().create()) {
      new Orchestrator(0.25, Order.JACOBI)
          .add(instance)
          .observe(instance, List.of("x", "steps"))
          .run(1, table);
    }
    assertThat(table.column(0)).containsExactly(1, Math.pow(1 - 0.0625, 4));
    assertThat(table.column(1)).containsExactly(0, 4);
  }
}
