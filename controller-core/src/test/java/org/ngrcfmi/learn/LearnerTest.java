package org.ngrcfmi.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.testing.PowerPlant;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

@Tag("slow")
class LearnerTest {
  private static final Recordings POWER = PowerPlant.recordings(300);
  private static final Twin POWER_TWIN = Learner.learn(POWER, TwinSettings.AUTOMATIC);

  @Test
  void findsThePowerPlantsWindowAndCollapseFrom300Samples() {
    Scan scan =
        Continuation.DEFAULT.scan(
            Dynamics.of(POWER_TWIN, "V"), new Grid(2.989776, 2.98983, 2e-6).values());

    assertThat(scan.points().stream().filter(p -> p.behaviour().period() == 3).findFirst())
        .hasValueSatisfying(p -> assertThat(p.parameter()).isCloseTo(2.989784, within(2e-6)));
    assertThat(
            scan.points().stream()
                .filter(p -> p.behaviour().regime() == Regime.DIVERGED)
                .findFirst())
        .hasValueSatisfying(p -> assertThat(p.parameter()).isCloseTo(2.98982, within(2e-6)));
  }

  @Test
  void trustComesFromTheFileAlone(@TempDir Path folder) throws IOException {
    POWER_TWIN.write(folder.resolve("twin.json"));
    Twin read = Twin.read(folder.resolve("twin.json"));

    assertThat(read.selection()).isEqualTo(POWER_TWIN.selection());
    assertThat(Trust.of(read, 3).along(new double[] {PowerPlant.FROM, PowerPlant.TO, 2.98}))
        .extracting(Trust.Verdict::trusted)
        .containsExactly(true, true, false);
  }

  @Test
  void namesTheLorenzRegimeAtEveryUnseenValue() {
    Challenge lorenz = KnownSystems.lorenz();

    List<Challenge.Answer> answers =
        lorenz.ask(Learner.learn(lorenz.recordings(), TwinSettings.AUTOMATIC));

    assertThat(answers).hasSize(11).allMatch(Challenge.Answer::right);
  }

  @ParameterizedTest
  @ValueSource(strings = {"driven pendulum", "subcritical Hopf", "fold"})
  void aRegimeThatTheStartStateMissesIsNotTrusted(String name) {
    Challenge system =
        FreshSystems.all().stream().filter(c -> c.name().equals(name)).findAny().orElseThrow();

    Score score = Score.of(system.ask(Learner.learn(system.recordings(), TwinSettings.AUTOMATIC)));

    assertThat(score.wrongTrusted()).isZero();
    assertThat(score.wrongFlagged()).isPositive();
    assertThat(score.rightTrusted()).isPositive();
  }

  @Test
  void explicitSettingsWinAndArePoorlyTrustedWherePoor() {
    var settings = new TwinSettings(null, 2, 1, 1, null, 1e-6, null, null, null);

    Twin twin = Learner.learn(POWER, settings);

    Twin plain = Twin.train(POWER, new FeatureMap.Joint(1, 1, 2, 1), 1e-6);
    assertThat(twin.stepMap().weights()).isEqualTo(plain.stepMap().weights());
    assertThat(Trust.of(twin, 3).at(PowerPlant.TO).trusted()).isFalse();
    assertThat(twin.selection().orElseThrow().reasons())
        .anyMatch(s -> s.startsWith("Without the given"));
  }

  @Test
  void fillsInWhatThePapersSettingsLeaveOpen() {
    var settings = new TwinSettings(null, null, null, 2, 63, null, List.of(1, 2), null, 0.292);

    Twin twin = Learner.learn(POWER, settings);

    assertThat(twin.features())
        .isInstanceOfSatisfying(
            FeatureMap.Paper.class,
            paper -> {
              assertThat(paper.spacing()).isEqualTo(63);
              assertThat(paper.orders()).containsExactly(1, 2);
              assertThat(paper.gamma()).isEqualTo(0.292);
            });
  }

  @Test
  void noiseDoesNotHideTheParametersQuadraticTerms() {
    Challenge rossler = KnownSystems.rossler().noisy(0.05, 1);
    Twin twin = Learner.learn(rossler.recordings(), TwinSettings.AUTOMATIC);

    assertThat(((FeatureMap.Joint) twin.features()).parameterOrder()).isEqualTo(2);
    assertThat(rossler.ask(twin))
        .filteredOn(Challenge.Answer::right)
        .hasSizeGreaterThanOrEqualTo(12);
  }

  @Test
  void tooManyFeaturesAreRefusedBeforeTheSearch() {
    var settings = new TwinSettings(null, 12, null, 60, null, null, null, null, null);

    assertThatThrownBy(() -> Learner.learn(POWER, settings))
        .hasMessageContaining("the limit is 2000");
  }
}
