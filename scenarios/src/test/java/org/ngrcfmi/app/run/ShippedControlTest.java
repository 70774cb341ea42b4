package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;

/** The shipped scenarios with few actuators or noisy sensors, over 250 trials of their FMUs. */
@Tag("slow")
class ShippedControlTest {
  private static Workspace workspace;

  @BeforeAll
  static void start() throws IOException {
    workspace = new Workspace(2, Progress.SILENT);
  }

  @AfterAll
  static void stop() {
    workspace.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"jacobi", "gauss-seidel"})
  void theDemandAloneSettlesEveryTrial(String order) throws IOException {
    Outcomes outcomes = trials("power-system-demand-only", "trials.order=" + order);

    assertThat(outcomes.fast()).isEqualTo(250);
    assertThat(outcomes.settlingTime().max()).isLessThanOrEqualTo(12.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.99, 1.01})
  void theDemandAloneSettlesEveryTrialOnAChangedPlant(double factor) throws IOException {
    String changed =
        "trials.start-values={d_m: %s, M: %s}".formatted(0.05 * factor, 0.01464 * factor);
    assertThat(trials("power-system-demand-only", changed).fast()).isEqualTo(250);
  }

  @Test
  void everyNoisyTrialArrivesWithAQuietVoltage() throws IOException {
    Outcomes outcomes = trials("power-system-noisy");

    assertThat(outcomes.fast() + outcomes.slow()).isEqualTo(250);
    assertThat(outcomes.scnr().min()).isGreaterThanOrEqualTo(25);
  }

  private static Outcomes trials(String name, String... changes) throws IOException {
    var experiment = Experiment.of(workspace, Scenario.load(name).with(List.of(changes)));
    return Outcomes.of(experiment.trials(true, IntStream.range(0, 250).toArray(), null), 0);
  }
}
