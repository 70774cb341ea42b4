package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;

/**
 * Closes the loop in OpenModelica in every way, with a transition and with a set point. Each must
 * end where ngrc's own simulation of {@code system.ssp} does.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
class ClosedLoopsTest {
  private static final int HOLDING = 3;
  private static final int FAULT = 4;

  /**
   * A plant and its job. {@code given} holds the controller's inputs that no wire feeds.
   *
   * @param job the arguments of run, with %s for the plant's file
   */
  private record Loop(
      String model,
      String job,
      String signal,
      double time,
      double tolerance,
      Map<String, Double> given) {
    @Override
    public String toString() {
      return model;
    }
  }

  private static final Loop POWER =
      new Loop(
          "PowerSystem",
          "power-system-modelica --set plant.fmu=\"$PWD/%s\"",
          "V",
          150,
          1e-3,
          Map.of());
  private static final Loop MOTOR =
      new Loop("Motor", "%s --track w=30:160", "w", 6, 1e-2, Map.of("r_w", 95.0));

  private Workplace place;
  private final Map<Loop, Double> expected = new HashMap<>();

  @BeforeAll
  void design(@TempDir Path folder) throws Exception {
    place = new Workplace(folder);
    ShippedPlants.copy("PowerSystem.mo", folder.resolve("PowerSystem.mo"));
    place.write("Motor.mo", Workplace.blocks().get(1).group(2));
    for (Loop loop : loops()) {
      run(loop, loop.model + ".mo", loop.model);
      place.sh(
          0,
          "ngrc simulate %s/system.ssp --output-variables plant.%s --output-file own.csv --force"
              .formatted(loop, loop.signal));
      expected.put(loop, last("own.csv", "plant." + loop.signal));
      assertThat(last("own.csv", "time")).isCloseTo(loop.time, within(1e-9));
    }
    assertThat(expected.get(MOTOR)).isCloseTo(95, within(1e-3));
  }

  List<Loop> loops() {
    return List.of(POWER, MOTOR);
  }

  @ParameterizedTest
  @MethodSource("loops")
  void throughThePackagesExample(Loop loop) throws Exception {
    String script =
        "loadFile(\"%s/modelica/NgrcController/package.mo\"); simulate(NgrcController.Examples.ClosedLoop);";

    assertHolds(
        loop,
        place.simulated(
            script.formatted(loop), loop.time, "plant." + loop.signal, "controller.phase"));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void throughImportFmu(Loop loop) throws Exception {
    place.write("Loop.mo", "model Loop\n" + wired(loop, "NgrcController_me_FMU", "") + "end Loop;");
    String script =
        """
        loadModel(Modelica); loadFile(importFMU("%s/controller.fmu")); loadFiles({"%1$s.mo", "Loop.mo"});
        simulate(Loop, stopTime = %s, tolerance = 1e-8);
        """;

    assertHolds(
        loop,
        place.simulated(
            script.formatted(loop, loop.time),
            loop.time,
            "plant." + loop.signal,
            "controller.phase"));
  }

  @Test
  void theBlockTakesOverFromManualAndKeepsALimitThatChanges() throws Exception {
    run(MOTOR, "Motor.mo --set control.applied-inputs=true", "Told");
    place.write(
        "Manual.mo",
        """
        model Manual
          Motor plant(va = if time < 2 then 70 else controller.u_va);
          NgrcController.Controller controller(enable = time >= 1.9, r_w = 106.26, y_w = plant.w, y_ia = plant.ia,
            applied_va = plant.va, upper_va = if time < 3 then 120 else 60, detune = 2);
          Real bump(start = 0, fixed = true), estimate = controller.est_w;
        equation
          der(bump) = if time > 1.9 and time < 3 then abs(plant.w - 106.26) else 0;
        end Manual;
        """);
    String load =
        "loadFiles({\"Told/modelica/NgrcController/package.mo\", \"Motor.mo\", \"Manual.mo\"}); ";

    // At rest, w = (va - R load / k) / k.
    assertThat(
            place.simulated(
                load + "simulate(Manual, stopTime = 5);", 5, "bump", "plant.w", "estimate"))
        .containsExactly(new double[] {0, 90.55, 90.55}, within(0.02));
    assertHolds(MOTOR, system(MOTOR, "Told"));
    assertHolds(
        MOTOR,
        place.simulated(
            "loadFile(\"Told/modelica/NgrcController/package.mo\"); simulate(NgrcController.Examples.ClosedLoop);",
            MOTOR.time,
            "plant.w",
            "controller.phase"));
  }

  @Test
  void twoControllersShareAModelThatStartsLate() throws Exception {
    place.sh(0, "mkdir Speed; cp -R Motor/modelica/NgrcController/Resources Speed");
    place.sh(
        0,
        "sed s/NgrcController/Speed/g Motor/modelica/NgrcController/package.mo > Speed/package.mo");
    place.write(
        "Both.mo",
        """
        model Both
        %s%s
          Modelica.Blocks.Interfaces.RealOutput command;
          Modelica.Blocks.Interfaces.IntegerOutput phase;
        equation
          connect(controller2.u_va, command);
          connect(controller2.phase, phase);
        end Both;
        """
            .formatted(
                wired(POWER, "NgrcController.Controller", ""),
                wired(MOTOR, "Speed.Controller", "2")));
    String script =
        """
        loadModel(Modelica);
        loadFiles({"PowerSystem/modelica/NgrcController/package.mo", "Speed/package.mo", "PowerSystem.mo", "Motor.mo", "Both.mo"});
        simulate(Both, startTime = 1000.0123, stopTime = 1150.0123, tolerance = 1e-8);
        """;

    double[] end =
        place.simulated(script, 1150.0123, "plant.V", "controller.phase", "plant2.w", "phase");

    assertHolds(POWER, Arrays.copyOf(end, 2));
    assertHolds(MOTOR, Arrays.copyOfRange(end, 2, 4));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void throughTheSystemWithAPlantBuiltWithCvode(Loop loop) throws Exception {
    assertHolds(loop, system(loop, loop.model));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void throughTheSystemWithAPlantBuiltByDefault(Loop loop) throws Exception {
    place.write(
        "build.mos",
        "loadFile(\"%s.mo\"); buildModelFMU(%1$s, version = \"2.0\", fmuType = \"me_cs\");"
            .formatted(loop));
    place.sh(0, "omc build.mos");
    run(loop, loop + ".fmu", loop + "-default");

    assertHolds(loop, system(loop, loop + "-default"));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void throughWiringByHand(Loop loop) throws Exception {
    assertHolds(loop, byHand(loop, 1, ""));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void withAStepThatDoesNotDivideTheControllers(Loop loop) throws Exception {
    double[] end = byHand(loop, 1 / 7.3, "");

    assertThat(end[0]).isCloseTo(expected.get(loop), within(5 * loop.tolerance));
    assertThat(end[1]).isEqualTo(HOLDING);
  }

  @ParameterizedTest
  @MethodSource("loops")
  void theHostSurvivesAFault(Loop loop) throws Exception {
    assertThat(byHand(loop, 1, loop.signal)[1]).isEqualTo(FAULT);
  }

  private void assertHolds(Loop loop, double[] signalAndPhase) {
    assertThat(signalAndPhase)
        .containsExactly(new double[] {expected.get(loop), HOLDING}, within(loop.tolerance));
  }

  private void run(Loop loop, String plant, String out) throws Exception {
    place.sh(
        0,
        "ngrc run "
            + loop.job.formatted(plant)
            + " --set trials=4 --set trials.margins=false --out "
            + out);
  }

  private double[] system(Loop loop, String run) throws Exception {
    place.sh(0, "OMSimulator --resultFile=result.csv " + run + "/system.ssp");
    assertThat(Files.size(place.folder.resolve("result.csv"))).isLessThan(10_000_000);
    String root = "ControlledPlant.root.";
    return new double[] {
      last("result.csv", root + "plant." + loop.signal),
      last("result.csv", root + "controller.phase")
    };
  }

  /** Steps by a share of the controller's step. The measurement that is {@code lost} is NaN. */
  private double[] byHand(Loop loop, double share, String lost) throws Exception {
    List<String> calls = new ArrayList<>();
    calls.add("oms_newModel('m')");
    calls.add("oms_addSystem('m.r', oms_system_wc)");
    calls.add("oms_addSubModel('m.r.p', '%s/plant.fmu')".formatted(loop));
    calls.add("oms_addSubModel('m.r.c', '%s/controller.fmu')".formatted(loop));
    for (String signal : ports(loop, "y_")) {
      calls.add(
          (signal.equals(lost)
                  ? "oms_setReal('m.r.c.y_%s', 0/0)"
                  : "oms_addConnection('m.r.p.%s', 'm.r.c.y_%1$s')")
              .formatted(signal));
    }
    ports(loop, "u_")
        .forEach(
            input -> calls.add("oms_addConnection('m.r.c.u_%s', 'm.r.p.%1$s')".formatted(input)));
    loop.given.forEach(
        (name, value) -> calls.add("oms_setReal('m.r.c.%s', %s)".formatted(name, value)));
    double step = Summary.read(place.folder.resolve(loop + "/summary.json")).plant().step();
    calls.add("oms_setFixedStepSize('m.r', %s)".formatted(share * step));
    calls.add("oms_setStopTime('m', %s)".formatted(loop.time));
    calls.addAll(
        List.of(
            "oms_setResultFile('m', '')",
            "oms_instantiate('m')",
            "oms_initialize('m')",
            "oms_simulate('m')"));
    place.write(
        "hand.lua",
        calls.stream().map(call -> "assert(" + call + " == 0)\n").collect(Collectors.joining())
            + "print('@' .. oms_getReal('m.r.p.%s'))\nprint('@' .. oms_getInteger('m.r.c.phase'))\n"
                .formatted(loop.signal));
    return Workplace.answers(place.sh(0, "OMSimulator hand.lua"), 2);
  }

  /** Modelica declarations of the plant and its controller, whose names end in {@code suffix}. */
  private String wired(Loop loop, String controller, String suffix) {
    List<String> toPlant = new ArrayList<>(loop.equals(POWER) ? List.of("Q1 = 2.9894") : List.of());
    ports(loop, "u_")
        .forEach(input -> toPlant.add("%s = controller%s.u_%1$s".formatted(input, suffix)));
    List<String> toController = new ArrayList<>(List.of("enable = true"));
    ports(loop, "y_")
        .forEach(signal -> toController.add("y_%s = plant%s.%1$s".formatted(signal, suffix)));
    loop.given.forEach((name, value) -> toController.add(name + " = " + value));
    return "%s plant%s(%s);\n%s controller%2$s(%5$s);\n"
        .formatted(
            loop, suffix, String.join(", ", toPlant), controller, String.join(", ", toController));
  }

  private List<String> ports(Loop loop, String prefix) {
    try (Fmu fmu = Fmu.open(place.folder.resolve(loop + "/controller.fmu"))) {
      return fmu.description().variables().stream()
          .map(Variable::name)
          .filter(name -> name.startsWith(prefix))
          .map(name -> name.substring(prefix.length()))
          .toList();
    }
  }

  private double last(String file, String column) throws IOException {
    List<String> lines = Files.readAllLines(place.folder.resolve(file));
    int index = List.of(lines.get(0).replace("\"", "").split(",")).indexOf(column);
    return Double.parseDouble(lines.get(lines.size() - 1).split(",", -1)[index]);
  }
}
