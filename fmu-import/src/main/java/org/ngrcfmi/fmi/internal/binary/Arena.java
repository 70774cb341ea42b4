package org.ngrcfmi.fmi.internal.binary;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Cuts an instance's many small buffers from a few blocks of zeroed native memory. */
public final class Arena {
  private static final int BLOCK_SIZE = 4096;

  private final List<Memory> blocks = new ArrayList<>();
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long blockAddress;
  private int used;

  /** Room for {@code count} values of at most eight bytes each. */
  public Buffer allocate(int count) {
    int size = Math.multiplyExact(Long.BYTES, Math.max(1, count));
    if (size > block.capacity() - used) {
      Memory memory = new Memory(Math.max(size, BLOCK_SIZE));
      memory.clear();
      blocks.add(memory);
      block = memory.getByteBuffer(0, memory.size());
      blockAddress = Pointer.nativeValue(memory);
      used = 0;
    }
    Buffer buffer = new Buffer(blockAddress + used, block.slice(used, size));
    used += size;
    return buffer;
  }

  public void close() {
    blocks.forEach(Memory::close);
  }
}
