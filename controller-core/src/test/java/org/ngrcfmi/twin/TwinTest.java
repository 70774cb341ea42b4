package org.ngrcfmi.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.PowerPlant;
import org.ngrcfmi.twin.internal.StepMap;

class TwinTest {
  private static final FeatureMap PAPER = new FeatureMap.Paper(2, 63, List.of(1, 2), 2, 0.292);
  private final Twin twin = PowerPlant.twin();

  @Test
  void featureCountsMatchThePublishedSizes() {
    assertThat(twin.featureCount()).isEqualTo(75);
    assertThat(Twin.train(PowerPlant.recordings(200), PAPER, 1e-8).featureCount()).isEqualTo(89);
    assertThat(
            new PaperLibrary().count(new FeatureMap.Paper(2, 47, List.of(1, 2, 3), 3, 0.18), 3, 1))
        .isEqualTo(250);
  }

  @Test
  void followsThePlantAtAValueItNeverSaw() {
    Series truth = PowerPlant.ODE.run(PowerPlant.start(), PowerPlant.FROM, PowerPlant.STEP, 101);
    assertThat(truth.get(100, 3)).isCloseTo(0.873497184683861, within(1e-10));

    Prediction run = twin.predict(truth.slice(0, 1), Schedule.constant(PowerPlant.FROM), 100);

    assertThat(run.states().row(100)).containsExactly(truth.row(100), within(1e-3));
  }

  @Test
  void aTwinWithTapsFollowsThePlantAndResumesFromItsHistory() {
    Twin paper = Twin.train(PowerPlant.recordings(3000), PAPER, 1e-8);
    Series truth = PowerPlant.ODE.run(PowerPlant.start(), 2.9896, PowerPlant.STEP, 600);
    Stepper stepper = paper.stepper(truth.slice(0, 500));
    for (int i = 0; i < 70; i++) {
      assertThat(stepper.step(2.9896)).isTrue();
    }

    Series resumed = paper.predict(stepper.history(), Schedule.constant(2.9896), 30).states();

    Series whole = paper.predict(truth.slice(0, 500), Schedule.constant(2.9896), 100).states();
    assertThat(resumed).isEqualTo(whole.tail(31));
    assertThat(whole.get(100, 3)).isCloseTo(truth.get(599, 3), within(2e-3));
  }

  @Test
  void reportsDivergenceBeyondTheCollapsePoint() {
    Prediction run = twin.predict(Series.of(PowerPlant.start()), Schedule.constant(2.9905), 20_000);

    assertThat(run.diverged()).isTrue();
    assertThat(run.states().isFinite()).isTrue();
  }

  @Test
  void jacobianMatchesFiniteDifferences() {
    StepMap map = twin.stepMap();
    double[] at = {0.17, 0.05, 0.05, 0.83, 2.9896};
    double[] jacobian = new double[4 * 5];
    map.apply(at, new double[4]);
    map.jacobian(jacobian);

    for (int variable = 0; variable < 5; variable++) {
      double[] up = at.clone();
      double[] down = at.clone();
      up[variable] += 1e-6;
      down[variable] -= 1e-6;
      map.apply(up, up);
      map.apply(down, down);
      for (int s = 0; s < 4; s++) {
        assertThat(jacobian[s * 5 + variable]).isCloseTo((up[s] - down[s]) / 2e-6, within(1e-5));
      }
    }
  }

  @Test
  void fileReadsBackExactly(@TempDir Path folder) throws IOException {
    twin.write(folder.resolve("a.json"));
    Twin read = Twin.read(folder.resolve("a.json"));
    read.write(folder.resolve("b.json"));

    assertThat(read.stepMap().weights()).isEqualTo(twin.stepMap().weights());
    assertThat(read.coverage()).isEqualTo(twin.coverage());
    assertThat(folder.resolve("b.json")).hasSameBinaryContentAs(folder.resolve("a.json"));
  }

  @Test
  void damagedAndNewerFilesAreRefusedByName(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("twin.json");
    twin.write(file);
    String text = Files.readString(file);

    Files.writeString(file, text.replace("\"version\" : 1", "\"version\" : 99"));
    assertThatThrownBy(() -> Twin.read(file)).hasMessageContaining("version 99");
    Files.writeString(file, text.replaceFirst("\"order\" : 4", "\"order\" : 3"));
    assertThatThrownBy(() -> Twin.read(file)).hasMessageContaining("weights do not match");
    Files.writeString(file, text.substring(0, text.length() / 2));
    assertThatThrownBy(() -> Twin.read(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void unusableSettingsNameTheirCause() {
    Recordings data = PowerPlant.recordings(10);
    var oneValue = new Recordings(data.signals(), data.inputs(), 0.05, data.runs().subList(0, 1));

    assertThatThrownBy(() -> Twin.train(data, new FeatureMap.Joint(60, 1, 12, 1), 1e-8))
        .hasMessageContaining("the limit is 2000");
    assertThatThrownBy(() -> Twin.train(data, new FeatureMap.Joint(1, 1, 4, 1), 1e-8))
        .hasMessageContaining("63 usable rows for 75 features");
    assertThatThrownBy(() -> Twin.train(oneValue, new FeatureMap.Joint(1, 1, 1, 0), 1e-8))
        .hasMessageContaining("two or more values");
  }

  @Test
  void schedulesJumpRampAndHold() {
    assertThat(Schedule.step(1, 3).at(-1e-9)).isEqualTo(1);
    assertThat(Schedule.step(1, 3).at(0)).isEqualTo(3);
    assertThat(Schedule.ramp(1, 3, 4).at(1)).isEqualTo(1.5);
    assertThat(Schedule.ramp(1, 3, 4).at(9)).isEqualTo(3);
  }
}
