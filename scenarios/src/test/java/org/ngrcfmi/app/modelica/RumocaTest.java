package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.ngrcfmi.app.plants.PlantRuns.LORENZ_SIGNALS;
import static org.ngrcfmi.app.plants.PlantRuns.POWER_SIGNALS;
import static org.ngrcfmi.app.plants.PlantRuns.after;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InstanceBuilder;
import org.ngrcfmi.fmi.Solver;

@Tag("slow")
class RumocaTest {
  @TempDir Path folder;

  @Test
  void powerModelEqualsThePlantInC() throws IOException {
    assertSamePlant(
        "PowerSystem",
        0.05,
        POWER_SIGNALS,
        Map.of("V_start", 0.84, "C", 3.501, "d_m", 0.06, "F_V", 1e-3, "F_delta", 2e-3));
  }

  @Test
  void lorenzModelEqualsThePlantInC() throws IOException {
    assertSamePlant(
        "Lorenz", 0.005, LORENZ_SIGNALS, Map.of("x_start", 2.0, "rho", 99.0, "F_y", 0.5));
  }

  @Test
  void fractionsBoundParametersAndTheExperimentKeepTheirMeaning() throws IOException {
    assumeRumoca();
    Path model =
        write(
            """
            \uFEFFmodel Tank
              parameter Real rate = 1/2*c;
              parameter Real c = 1;
              output Real level(start = 1, fixed = true);
              output Real half;
            equation
              der(level) = -rate*level;
              half = 1/2*level;
              annotation(experiment(StopTime = 8, Tolerance = 1e-10));
              // annotation(experiment(StopTime = 9));
            end Tank;
            """
                .replace("\n", "\r\n"));
    try (Fmu fmu = Fmu.open(compile(model))) {
      var tank = fmu.instance().start("c", 4);
      assertThat(fmu.description().defaultExperiment().stopTime()).isEqualTo(8);
      assertThat(fmu.description().defaultExperiment().tolerance()).isEqualTo(1e-10);
      assertThat(after(10, 0.1, tank, List.of("level", "half")))
          .containsExactly(new double[] {Math.exp(-2), Math.exp(-2) / 2}, within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Real x equation der(x) = 1;                          | line 1: unexpected
          Real x; equation der(x) = k;                         | 'k'
          Real x, y; equation der(x) = y; y^3 + y = x + 1;     | cannot solve for y
          Real x; initial equation x = 3; equation der(x) = 1; | ignores initial equations
          """)
  void modelsThatWouldComeOutWrongAreRefused(String body, String reason) throws IOException {
    assumeRumoca();
    Path model = write("model Tank " + body + " end Tank;");
    assertThatThrownBy(() -> compile(model))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(reason);
    assertThat(folder.resolve("plant.fmu")).doesNotExist();
  }

  @Test
  void aMissingCompilerComesWithInstallationSteps() throws IOException {
    Path model = write("model Tank end Tank;");
    ModelicaCompiler compiler = new Rumoca(folder.resolve("python").toString());
    assertThatThrownBy(
            () -> compiler.compile(ModelicaFile.of(model), null, folder.resolve("plant.fmu")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("conda-forge openmodelica")
        .hasMessageContaining("pip install rumoca==");
  }

  private void assertSamePlant(
      String name, double step, List<String> signals, Map<String, Double> changes)
      throws IOException {
    assumeRumoca();
    Path model = ShippedPlants.copy(name + ".mo", folder.resolve(name + ".mo"));
    try (Fmu modelica = Fmu.open(compile(model));
        Fmu c = Fmu.open(ShippedPlants.copy(name + ".fmu", folder.resolve("c.fmu")))) {
      InstanceBuilder compiled = modelica.instance().solver(Solver.RK4).subSteps(1);
      assertThat(after(100, step, compiled.start(changes), signals))
          .containsExactly(after(100, step, c.instance().start(changes), signals), within(1e-9));
      for (String signal : signals) {
        assertThat(modelica.variable(signal))
            .usingRecursiveComparison()
            .comparingOnlyFields("causality", "unit", "description")
            .isEqualTo(c.variable(signal));
      }
    }
  }

  private void assumeRumoca() throws IOException {
    Path empty = write("");
    String message = catchThrowable(() -> compile(empty)).getMessage();
    boolean missing = message.contains("pip install");
    assertThat(missing && "true".equals(System.getenv("CI"))).as(message).isFalse();
    if (missing) {
      System.out.println("Skipped a Modelica test: it needs rumoca, from PyPI.");
    }
    assumeFalse(missing, "rumoca is not installed");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("my tank.mo"), text);
  }

  private Path compile(Path model) throws IOException {
    Path fmu = folder.resolve("plant.fmu");
    Rumoca.ofEnvironment().compile(ModelicaFile.of(model), null, fmu);
    return fmu;
  }
}
