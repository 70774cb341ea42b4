package org.ngrcfmi.app.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** A lag, on a clock that moves by a millisecond with each of its steps. */
class DesignMeterTest {
  private final AtomicLong taken = new AtomicLong();
  private final List<String> messages = new ArrayList<>();

  @Test
  void aBudgetEndsTheSearchAndGivesTheSameDesignAgain() {
    TrackingDesign design = design(20_000);
    assertThat(taken.get()).isBetween(20_000L, 26_000L);
    assertThat(messages).noneMatch(line -> line.startsWith("Screening"));
    assertThat(design.envelope().detuning()).isEqualTo(1);
    assertThat(design(20_000).resource()).isEqualTo(design.resource());
  }

  @Test
  void itTellsTheSpeedOnceAndTheBestSoFar() {
    design(30_000);
    assertThat(messages)
        .filteredOn(line -> line.contains("a second"))
        .containsExactly("The plant takes 1,000 steps a second. At that speed, expect about 4 min");
    assertThat(messages).anyMatch(line -> line.matches("Tuning.*has a mean error of [0-9.]+%"));
  }

  private TrackingDesign design(long budget) {
    var problem =
        TrackingProblem.of(
            List.of("y"),
            List.of(new Actuator("u", 0, 0, -2, 2, Double.POSITIVE_INFINITY)),
            List.of(new Band("y", -1, 1)));
    Plant lag =
        (conditions, resting) ->
            new Plant.Simulation() {
              private double y;

              @Override
              public void read(double[] signals) {
                signals[0] = y;
              }

              @Override
              public boolean step(double[] inputs) {
                taken.incrementAndGet();
                y += -Math.expm1(-conditions.step()) * (inputs[0] - y);
                return true;
              }
            };
    var meter =
        new DesignMeter(
            Testbed.of(problem, lag), budget, messages::add, () -> taken.get() * 1_000_000);
    return TrackingDesigner.design(meter, TrackingSettings.DEFAULT, messages::add).design();
  }
}
