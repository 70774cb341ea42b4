package org.ngrcfmi.fmi.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where an FMU instance is: its simulated time, whether its code is running, and its last log
 * lines. In a worker these lie in a table shared with the parent, which outlives a crash.
 *
 * <p>A slot holds the time (double), a counter that is odd while the FMU's code runs (int64), an
 * in-use flag, and then the name and the log as text. The C shim writes the first two as well.
 */
public final class InstanceStatus {
  private static final int TIME = 0;
  private static final int CALLS = 8;
  private static final int IN_USE = 16;
  private static final int NAME = 24;
  private static final int LOG = 256;
  private static final int SLOT_SIZE = 8192;
  private static final int SLOTS = 64;

  /** The size of a shared table in bytes. */
  public static final int TABLE_SIZE = SLOTS * SLOT_SIZE;

  private static @Nullable ByteBuffer table;

  private final ByteBuffer slot;

  private InstanceStatus(ByteBuffer slot) {
    this.slot = slot.order(ByteOrder.nativeOrder());
  }

  /** Makes every later instance of this process report to {@code shared}. */
  public static synchronized void reportTo(ByteBuffer shared) {
    table = shared;
  }

  /** A slot of the shared table, or a private one if there is no table or it is full. */
  public static synchronized InstanceStatus claim(String name) {
    InstanceStatus claimed = null;
    for (int i = 0; table != null && i < SLOTS && claimed == null; i++) {
      InstanceStatus candidate = at(table, i);
      claimed = candidate.inUse() ? null : candidate;
    }
    if (claimed == null) {
      claimed = new InstanceStatus(ByteBuffer.allocateDirect(NAME));
    }
    claimed.slot.putInt(IN_USE, 1);
    claimed.time(Double.NaN);
    claimed.putText(NAME, LOG, name);
    claimed.log(List.of());
    return claimed;
  }

  /** The instance whose code is running, or was when its process ended. */
  public static Optional<InstanceStatus> running(ByteBuffer shared) {
    for (int i = 0; i < SLOTS; i++) {
      InstanceStatus candidate = at(shared, i);
      if (candidate.inUse() && candidate.isRunning()) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** Changes whenever the code of any instance is entered or left. */
  public static long totalCalls(ByteBuffer shared) {
    long total = 0;
    for (int i = 0; i < SLOTS; i++) {
      total += at(shared, i).calls();
    }
    return total;
  }

  /** The instance in the first slot, if there is one. */
  public static Optional<InstanceStatus> first(ByteBuffer shared) {
    return Optional.of(at(shared, 0)).filter(InstanceStatus::inUse);
  }

  private static InstanceStatus at(ByteBuffer shared, int index) {
    return new InstanceStatus(shared.slice(index * SLOT_SIZE, SLOT_SIZE));
  }

  public void release() {
    synchronized (InstanceStatus.class) {
      slot.putInt(IN_USE, 0);
    }
  }

  /** The slot's memory, for native code. */
  public ByteBuffer memory() {
    return slot;
  }

  public void enter() {
    slot.putLong(CALLS, (calls() + 1) | 1);
  }

  public void leave() {
    slot.putLong(CALLS, (calls() + 1) & ~1L);
  }

  public boolean isRunning() {
    return (calls() & 1) == 1;
  }

  private long calls() {
    return slot.getLong(CALLS);
  }

  public void time(double time) {
    slot.putDouble(TIME, time);
  }

  public double time() {
    return slot.getDouble(TIME);
  }

  public String name() {
    return text(NAME, LOG);
  }

  public void log(Collection<String> lines) {
    putText(LOG, SLOT_SIZE, String.join("\n", lines));
  }

  public List<String> log() {
    return text(LOG, SLOT_SIZE).lines().toList();
  }

  private boolean inUse() {
    return slot.getInt(IN_USE) != 0;
  }

  /** Keeps the end of a text that is too long. */
  private void putText(int from, int to, String text) {
    if (to <= slot.capacity()) {
      byte[] bytes = text.getBytes(UTF_8);
      int length = Math.min(bytes.length, to - from - Integer.BYTES);
      slot.put(from + Integer.BYTES, bytes, bytes.length - length, length).putInt(from, length);
    }
  }

  private String text(int from, int to) {
    byte[] bytes = new byte[Math.max(0, Math.min(slot.getInt(from), to - from - Integer.BYTES))];
    slot.get(from + Integer.BYTES, bytes);
    return new String(bytes, UTF_8);
  }
}
