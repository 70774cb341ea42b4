package org.ngrcfmi.control.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32;
import org.ngrcfmi.twin.internal.FeatureProgram;

/**
 * Writes law tables for the C runtime, whose {@code tables.c} reads them in the same order.
 *
 * <p>The bytes are "NGRC-LAW", the version and the CRC-32 of the rest as 32-bit integers, and then
 * nothing but doubles, counts and flags included. All are little-endian.
 */
public final class LawResource {
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 16;

  private final DoubleStream.Builder numbers = DoubleStream.builder();

  private LawResource() {}

  public static byte[] of(LawTables tables) {
    var resource = new LawResource();
    resource.addModel(tables.newModel());
    resource.addLaw(tables);
    double[] payload = resource.numbers.build().toArray();
    var bytes = ByteBuffer.allocate(HEADER_BYTES + Double.BYTES * payload.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).position(HEADER_BYTES);
    bytes.asDoubleBuffer().put(payload);
    var checksum = new CRC32();
    checksum.update(bytes);
    bytes.rewind().put("NGRC-LAW".getBytes(US_ASCII)).putInt(VERSION);
    return bytes.putInt((int) checksum.getValue()).array();
  }

  private void addModel(PlantModel model) {
    FeatureProgram program = model.map.program();
    add(model.signals, model.commands, model.taps, model.spacing, model.driver.length);
    add(program.operations(), program.features());
    for (int v = 0; v < program.variables(); v++) {
      add(program.centre(v), program.factor(v));
    }
    for (int i = 0; i < program.operations(); i++) {
      FeatureProgram.Operation operation = program.operation(i);
      add(operation.left(), operation.right(), flag(operation.sum()));
    }
    for (int f = 0; f < program.features(); f++) {
      add(program.slotOf(f));
    }
    add(model.map.weights().flat());
    Arrays.stream(model.driver).forEach(numbers::add);
    add(model.resting);
    add(model.neutral);
    model.usual.forEach(spread -> add(spread.mean(), spread.deviation()));
    add(model.terms.length);
    add(model.effect);
  }

  private void addLaw(LawTables law) {
    add(law.twin().step(), law.gain());
    add(flag(law.proportional()), flag(law.filtered()), flag(law.slipping()));
    add(law.window(), law.fade(), law.entryTolerance(), law.lostTolerance(), law.patience());
    add(law.offset().start(), law.offset().step());
    for (LawTables.Signal s : law.signals()) {
      add(s.scale(), s.low(), s.high(), s.doubt().start(), s.doubt().step());
    }
    law.commands().forEach(c -> add(c.safe(), c.min(), c.max(), c.slew()));
    add(law.sensors().size());
    law.sensors().forEach(s -> add(s.signal(), s.variance(), s.weight(), s.slack()));
    add(law.tracks().size());
    for (Track track : law.tracks()) {
      add(track.reference().rows(), track.firstEntry(), track.entries());
      add(track.switchRow(), track.holdRow(), track.loopRow(), flag(track.gains().columns() > 0));
      add(track.reference().flat());
      add(track.feedForward().flat());
      add(track.relief().flat());
      add(track.gains().flat());
    }
  }

  private void add(double... values) {
    Arrays.stream(values).forEach(numbers::add);
  }

  private static double flag(boolean value) {
    return value ? 1 : 0;
  }
}
