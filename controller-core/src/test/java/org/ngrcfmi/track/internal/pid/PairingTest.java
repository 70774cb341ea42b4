package org.ngrcfmi.track.internal.pid;

import static org.assertj.core.api.Assertions.assertThat;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class PairingTest {
  /** Wood and Berry's column has a relative gain of 2.01 on its diagonal, and −1.01 off it. */
  @Test
  void theRelativeGainDecidesAndNotTheLargestGain() {
    assertThat(Pairing.of(new SimpleMatrix(new double[][] {{12.8, -18.9}, {6.6, -19.4}})))
        .containsExactly(0, 1);
    assertThat(Pairing.of(new SimpleMatrix(new double[][] {{-18.9, 12.8}, {-19.4, 6.6}})))
        .containsExactly(1, 0);
  }

  @Test
  void ofSpareActuatorsTheStrongestIsTaken() {
    assertThat(Pairing.of(new SimpleMatrix(new double[][] {{0.1, -2, 0.5}}))).containsExactly(1);
  }
}
