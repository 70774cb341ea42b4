package org.ngrcfmi.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThinnerTest {
  @Test
  void aMillionRowsShrinkButKeepEachSpikeAndAllRowsNearTheSwitch() {
    int rows = 1_000_000;
    var thinner = Thinner.around(2, rows, 20_000);
    for (int row = 0; row < rows; row++) {
      thinner.accept(
          new double[] {row == 777_777 ? 9 : Math.sin(row), row == 333_333 ? -9 : Math.cos(row)});
    }

    var kept = thinner.kept();

    assertThat(kept.size()).isLessThan(25_000);
    assertThat(kept.get(777_777)[0]).isEqualTo(9);
    assertThat(kept.get(333_333)[1]).isEqualTo(-9);
    assertThat(kept.firstKey()).isZero();
    assertThat(kept.lastKey()).isEqualTo(rows - 1);
    assertThat(kept.subMap(15_000, 31_000)).hasSize(16_000);
  }
}
