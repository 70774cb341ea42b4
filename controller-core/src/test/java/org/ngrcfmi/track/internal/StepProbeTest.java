package org.ngrcfmi.track.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** The search for a time scale is bounded by what the plant shows, and by counts. */
class StepProbeTest {
  private static final TrackingProblem PROBLEM =
      TrackingProblem.builder()
          .signals(List.of("y", "other"))
          .actuators(List.of(OdePlants.actuator("u", -1, 1)))
          .track(List.of(new Band("y", -0.5, 0.5)))
          .build();

  private final DoubleAccumulator longestStep = new DoubleAccumulator(Math::max, 0);

  @Test
  void aLongDeadTimeIsWaitedFor() {
    StepProbe.Finding found = probe(3000, 1).find(0);

    assertThat(found.delay()).isBetween(2900.0, 3100.0);
    assertThat(found.step()).isEqualTo(500);
  }

  @Test
  void aSignalThatNothingMovesEndsTheSearchSoonAfterTheOthersRest() {
    assertThatThrownBy(() -> probe(Double.POSITIVE_INFINITY, 1e-3).find(0))
        .hasMessageContaining("no actuator moves y within 100 s");
    assertThat(longestStep.get()).isEqualTo(1);
  }

  @Test
  void aGivenStepTakesTheSearchPastThat() {
    assertThat(probe(3000, 1e-3).find(200).delay()).isBetween(2900.0, 3100.0);
  }

  @Test
  void aPlantThatShowsNothingIsGivenUpAfterADay() {
    assertThatThrownBy(() -> probe(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY).find(0))
        .hasMessageContaining("within 100000 s");
  }

  /** y rises in 1000 s after a dead time, and the other signal is a plain lag. */
  private StepProbe probe(double deadTime, double lag) {
    Plant plant =
        (conditions, resting) ->
            new Plant.Simulation() {
              private double time;
              private double input;

              @Override
              public void read(double[] signals) {
                signals[0] = -input * Math.expm1(-Math.max(0, time - deadTime) / 1000);
                signals[1] = -input * Math.expm1(-time / lag);
              }

              @Override
              public boolean step(double[] inputs) {
                longestStep.accumulate(conditions.step());
                input = inputs[0];
                time += conditions.step();
                return true;
              }
            };
    return new StepProbe(Testbed.of(PROBLEM, plant), List.of(0.0, 0.0), 0);
  }
}
