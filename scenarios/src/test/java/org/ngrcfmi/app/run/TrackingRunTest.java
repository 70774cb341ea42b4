package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.SharedRun;
import org.ngrcfmi.data.CsvTable;

/** Set-point goals through the command line, on the shipped reactor. */
@Tag("slow")
class TrackingRunTest {
  @TempDir Path folder;

  @Test
  void theReactorPassesEveryTrialOfBothOrders() throws IOException {
    Path run = SharedRun.reactor();
    Summary summary = Summary.read(run.resolve("summary.json"));

    assertThat(summary.status()).isEqualTo(Summary.Status.MET);
    assertThat(summary.tracking().passed()).isEqualTo(50);
    assertThat(summary.tracking().service().upsets())
        .hasSize(4)
        .allMatch(upset -> upset.trials() >= 12 && upset.stood() == upset.trials());
    assertThat(summary.margins().loop().sensitivity()).isBetween(1.2, 2.0);
    assertThat(summary.tracking().twin().errors()).allMatch(error -> error < 0.1);
    assertThat(Files.readString(run.resolve("trials.csv")))
        .contains("jacobi", "gauss-seidel", "UA +10%", "UA -10%");
    assertThat(run.resolve("modelica/NgrcController/package.mo"))
        .content()
        .contains("RealInput r_T(unit = \"K\")");
  }

  @Test
  void itsSystemHoldsTheUnstableTemperatureOnAnotherPlant() throws IOException {
    Path rows = folder.resolve("loop.csv");
    Cli.run(
            "simulate",
            SharedRun.reactor().resolve("system.ssp"),
            "--output-file",
            rows,
            "--start-values",
            "controller.r_T",
            351,
            "plant.UA",
            767,
            "--output-variables",
            "plant.T")
        .expect(0);

    double[] temperatures = CsvTable.read(rows).numbers(1);
    assertThat(temperatures[temperatures.length - 1]).isCloseTo(351, within(0.01));
  }

  @Test
  void aDraftRunsAndSetPointsOutOfReachFailWithTheirCause() throws IOException {
    Path plant = ShippedPlants.copy("Reactor.fmu", folder.resolve("my reactor.fmu"));
    Path draft = folder.resolve("draft.yaml");
    Cli.run("init", plant, "--track", "T=300:325", "--actuator", "Tc=285:300", "--out", draft)
        .expect(0);
    assertThat(draft)
        .content()
        .doesNotContainPattern("(?m)^ *step:")
        .contains("applied-inputs: true", "'safe'");

    Path run = folder.resolve("run");
    Cli result =
        Cli.run(
                "run",
                draft,
                "--out",
                run,
                "--set",
                "trials=6",
                "--set",
                "control.horizon=12",
                "--set",
                "trials.vary=[]")
            .expect(1);

    assertThat(result.out()).contains("Not passed", "Tc at its min of 285", "over 12 samples");
    assertThat(Summary.read(run.resolve("summary.json")).status())
        .isEqualTo(Summary.Status.NOT_MET);
    assertThat(Cli.run("inspect", run.resolve("controller.fmu")).out()).contains("applied_Tc");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PowerSystem.fmu --track V=0.8:0.9                                    | has no limits
          Reactor.fmu --track Temp=320:365 --actuator Tc=250:350               | did you mean
          Reactor.fmu --track T=365:320 --actuator Tc=250:350                  | lower end first
          Reactor.fmu --track T=320 --actuator Tc=250:350                      | NAME=MIN:MAX
          Reactor.fmu --track T=320:365 --track Ca=0:1 --actuator Tc=250:350   | more set points
          Reactor.fmu --track T=320:365 --actuator Ca=0:1                      | not a real input
          reactor --set control.horizon=401                                    | 400
          reactor --set trials=10001                                           | trials
          reactor --set goal.keep.T.max=300                                    | beyond the bound
          reactor --set goal.track.T.overshoot=5                               | 0.05 for 5%
          reactor --set goal.track.T.tolerance=0                               | must be above 0
          reactor --load Tc=250:300                                            | named twice
          power-system --set plant.actuators.F1.travel=1                       | needs 'goal.track'
          reactor --set goal.from=1                                            | belongs to a transition
          reactor --model Reactor                                              | Modelica source
          """)
  void badInputIsRefusedWithItsCauseAndLeavesNothing(String arguments, String cause) {
    Path run = folder.resolve("run");
    Object[] words =
        Stream.concat(Stream.of("run", "--out", run), Stream.of(arguments.split(" "))).toArray();

    assertThat(Cli.run(words).expect(2).err()).contains(cause).doesNotContain("\tat ");
    assertThat(run).doesNotExist();
  }
}
