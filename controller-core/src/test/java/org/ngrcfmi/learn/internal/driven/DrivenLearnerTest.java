package org.ngrcfmi.learn.internal.driven;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.twin.internal.model.Taps;

class DrivenLearnerTest {
  @Test
  void dryFrictionIsLearnedFromAPositionAlone() {
    List<Fitted> fits = fits(speed -> 0.2 * Math.tanh(speed / 0.01));
    Fitted best = fits.stream().min(Comparator.comparingDouble(Fitted::error)).orElseThrow();
    assertThat(best.twin().bounded()).isNotEmpty();
    assertThat(fits)
        .filteredOn(fit -> fit.twin().bounded().isEmpty())
        .isNotEmpty()
        .allSatisfy(fit -> assertThat(fit.error()).isGreaterThan(3 * best.error()));
  }

  @Test
  void aSmoothDragGetsNoFriction() {
    assertThat(fits(speed -> speed + 2 * speed * speed * speed))
        .isNotEmpty()
        .allSatisfy(fit -> assertThat(fit.twin().bounded()).isEmpty());
  }

  /** A mass under random forces. */
  private static List<Fitted> fits(DoubleUnaryOperator drag) {
    var random = new Random(1);
    double[][] positions = new double[2000][1];
    double[][] forces = new double[2000][1];
    double speed = 0;
    for (int i = 1; i < positions.length; i++) {
      speed += 0.05 * (forces[i - 1][0] - drag.applyAsDouble(speed) - speed);
      positions[i][0] = positions[i - 1][0] + speed;
      forces[i][0] = random.nextInt(10) == 0 ? 2 * random.nextDouble() - 1 : forces[i - 1][0];
    }
    var run = new Run(Series.of(positions), Series.of(forces));
    return new DrivenLearner(
            new Recordings(List.of("x"), List.of("force"), 1, List.of(run)),
            IntStream.range(0, 1999).mapToObj(i -> new DrivenFit.Row(run, i)).toList())
        .fit(new Taps(List.of(0), 2, 2));
  }
}
