package org.ngrcfmi.app.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;

/**
 * Numbers packed for a page.
 *
 * @param floats each value less the offset, as little-endian 32-bit floats in Base64. The offset
 *     keeps small movements of a large value apart
 */
public record Column(double offset, String floats) {
  static Column of(double[] values) {
    return pack(values, Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(0));
  }

  /** Without an offset, for values on a logarithmic axis. */
  static Column absolute(double[] values) {
    return pack(values, 0);
  }

  private static Column pack(double[] values, double offset) {
    var bytes = ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      bytes.putFloat((float) (value - offset));
    }
    return new Column(offset, Base64.getEncoder().encodeToString(bytes.array()));
  }
}
