package org.ngrcfmi.twin.internal.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * Writes {@code law.bin} and {@code twin.bin} for the C runtime.
 *
 * <p>The bytes are "NGRC-LAW", the version and the CRC-32 of the rest as 32-bit integers, and then
 * nothing but doubles, counts and flags included. All are little-endian. Each part of a controller
 * has a section: its tag, its length, and its numbers.
 */
public final class LawResource {
  private static final int VERSION = 3;
  private static final int HEADER_BYTES = 16;

  /** The sections' tags, as in {@code sections.h}. */
  public enum Tag {
    PLANT_MODEL(10),
    DRIVEN_MODEL(11),
    FREE_RUN(12),
    LIVE_TWIN(13),
    TRAJECTORY(20),
    SET_POINTS(21),
    FORECAST(22),
    LIVE_REFERENCE(23),
    STATE_ESTIMATOR(30),
    DISTURBANCE_FILTER(31),
    OFFSET_ESTIMATOR(32),
    LINEAR_FEEDBACK(40),
    PREDICTIVE_LAW(41),
    LIVE_COMMANDS(42),
    LIMITS(50),
    TRANSITION_SUPERVISOR(51),
    SERVICE(52),
    SWITCHING(53),
    CLOCK(60);

    private final int code;

    Tag(int code) {
      this.code = code;
    }
  }

  private final Section all = new Section();

  /** Starts the resource of a controller that samples every {@code step} seconds. */
  public LawResource(double step) {
    add(Tag.CLOCK, out -> out.add(step));
  }

  public LawResource add(Tag tag, Consumer<Section> part) {
    var section = new Section();
    part.accept(section);
    double[] numbers = section.numbers();
    all.add(tag.code, numbers.length).add(numbers);
    return this;
  }

  public byte[] bytes() {
    double[] payload = all.numbers();
    var bytes = ByteBuffer.allocate(HEADER_BYTES + Double.BYTES * payload.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).position(HEADER_BYTES);
    bytes.asDoubleBuffer().put(payload);
    var checksum = new CRC32();
    checksum.update(bytes);
    bytes.rewind().put("NGRC-LAW".getBytes(US_ASCII)).putInt(VERSION);
    return bytes.putInt((int) checksum.getValue()).array();
  }
}
