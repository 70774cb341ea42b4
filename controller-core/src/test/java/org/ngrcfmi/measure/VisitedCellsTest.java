package org.ngrcfmi.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class VisitedCellsTest {
  @Test
  void aCellIsNewExactlyOnce() {
    var random = new SplittableRandom(1);
    var cells = new VisitedCells(0.5);
    Set<List<Integer>> seen = new HashSet<>();

    for (int i = 0; i < 30_000; i++) {
      int x = random.nextInt(-30, 30);
      int y = random.nextInt(-30, 30);
      double[] point = {0.5 * x + random.nextDouble(-0.2, 0.2), 0.5 * y};
      assertThat(cells.visit(point)).isEqualTo(seen.add(List.of(x, y)));
    }
    assertThat(seen).contains(List.of(0, 0));
  }
}
