package org.ngrcfmi.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThinnerTest {
  @Test
  void aTraceWithNoSwitchKeepsItsSpikeAndAShortOneEveryRow() {
    var thinned = Thinner.evenly(1, 100_000, 2000);
    var whole = Thinner.evenly(1, 2000, 2000);
    for (int row = 0; row < 100_000; row++) {
      thinned.accept(new double[] {row == 77_777 ? 9 : Math.sin(row)});
      if (row < 2000) {
        whole.accept(new double[] {1});
      }
    }

    assertThat(thinned.kept()).hasSizeLessThan(2010).containsKeys(0, 77_777, 99_999);
    assertThat(whole.kept()).hasSize(2000);
  }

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
