package org.ngrcfmi.app.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScaleTest {
  @Test
  void ticksTellNearbyValuesApart() {
    assertThat(labels(false, 2.989784, 2.98979))
        .startsWith("2.989784", "2.989785")
        .endsWith("2.98979");
  }

  @Test
  void aLogarithmicScaleLeavesOutWhatItCannotShow() {
    assertThat(labels(true, 0.0, null, 0.25, 40.0))
        .containsExactly("0.5", "1", "2", "5", "10", "20");
  }

  @Test
  void anyValuesLieInsideAndGetAFewDistinctTicks() {
    var random = new Random(1);
    for (int round = 0; round < 500; round++) {
      boolean log = random.nextBoolean();
      double low = Math.pow(10, 20 * random.nextDouble() - 10) * (log ? 1 : random.nextInt(3) - 1);
      double high = low + Math.abs(low) * random.nextInt(2) * Math.pow(10, random.nextInt(30) - 16);
      var scale = new Scale(new Plot.Axis("", log, List.of()), Stream.of(low, high));
      assertThat(List.of(scale.share(low), scale.share(high))).allMatch(s -> s > 0 && s < 1);
      assertThat(labels(log, low, high))
          .as("%s to %s", low, high)
          .hasSizeBetween(2, 16)
          .doesNotHaveDuplicates();
    }
  }

  private static List<String> labels(boolean log, Double... values) {
    return new Scale(new Plot.Axis("", log, List.of()), Stream.of(values))
        .ticks().stream().map(Scale.Tick::label).toList();
  }
}
