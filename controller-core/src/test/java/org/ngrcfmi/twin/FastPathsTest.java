package org.ngrcfmi.twin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.PowerPlant;

class FastPathsTest {
  private static final Twin PAPER =
      Twin.train(
          PowerPlant.recordings(3000), new FeatureMap.Paper(2, 63, List.of(1, 2), 2, 0.292), 1e-8);

  @Test
  void batchMembersGetTheBitsOfSeparateSteppers() {
    for (Twin twin : List.of(PowerPlant.twin(), PAPER)) {
      List<Series> histories = new ArrayList<>();
      for (int member = 0; member < 37; member++) {
        histories.add(twin.coverage().anchors().get(member % 7).history());
      }
      BatchStepper batch = twin.batch(histories);
      for (int member = 0; member < 37; member++) {
        batch.setInput(member, 0, 2.9894 + 2e-5 * member);
      }
      for (int i = 0; i < 1500; i++) {
        batch.step();
      }

      int diverged = 0;
      for (int member = 0; member < 37; member++) {
        Prediction alone =
            twin.predict(histories.get(member), Schedule.constant(2.9894 + 2e-5 * member), 1500);
        assertThat(batch.diverged(member)).isEqualTo(alone.diverged());
        diverged += alone.diverged() ? 1 : 0;
        for (int signal = 0; signal < 4 && !alone.diverged(); signal++) {
          assertThat(batch.get(member, signal)).isEqualTo(alone.states().get(1500, signal));
        }
      }
      assertThat(diverged).isBetween(1, 30);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "2, 1", "3, 1", "2, 7", "4, 3"})
  void aStepperKeepsItsTapsAndCanBeResumedFromItsHistory(int taps, int spacing) {
    Twin twin =
        Twin.train(PowerPlant.recordings(300), new FeatureMap.Joint(taps, spacing, 1, 1), 1e-3);
    Series start = twin.coverage().anchors().get(0).history();
    BatchStepper batch = twin.batch(List.of(start));
    batch.setInput(0, 0, 2.9895);
    Stepper kept = twin.stepper(start);
    Stepper resumed = twin.stepper(start);

    for (int i = 0; i < 30; i++) {
      batch.step();
      kept.step(2.9895);
      resumed = twin.stepper(resumed.history());
      resumed.step(2.9895);
      assertThat(kept.get(3)).isEqualTo(batch.get(0, 3)).isEqualTo(resumed.get(3));
    }
    assertThat(kept.history().flat()).isEqualTo(resumed.history().flat());
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, -1e6, 1e6})
  void aWildInputIsADivergenceInBoth(double input) {
    Series start = PAPER.coverage().anchors().get(0).history();
    BatchStepper batch = PAPER.batch(List.of(start, start));
    batch.setInput(0, 0, input);
    batch.setInput(1, 0, 2.9895);

    batch.step();

    assertThat(PAPER.stepper(start).step(input)).isFalse();
    assertThat(batch.diverged(0)).isTrue();
    assertThat(batch.diverged(1)).isFalse();
  }

  @Test
  void anOddNumberOfSignalsGetsThemToo() {
    var runs = new ArrayList<Run>();
    for (double rate : new double[] {3.6, 3.7, 3.8}) {
      var states = new Series.Builder(1, 200);
      for (double x = 0.3; states.rows() < 200; x = rate * x * (1 - x)) {
        states.add(x);
      }
      runs.add(Run.at(states.build(), rate));
    }
    var logistic = new Recordings(List.of("x"), List.of("r"), 1, runs);
    Twin twin = Twin.train(logistic, new FeatureMap.Paper(1, 1, List.of(1, 2), 2, 0.3), 1e-8);
    Series start = Series.of(new double[] {0.4});
    BatchStepper batch = twin.batch(List.of(start));
    Stepper alone = twin.stepper(start);
    batch.setInput(0, 0, 3.65);

    for (int i = 0; i < 20; i++) {
      batch.step();
      assertThat(alone.step(3.65)).isTrue();
      assertThat(batch.get(0, 0)).isEqualTo(alone.get(0)).isNotEqualTo(0.4);
    }
  }
}
