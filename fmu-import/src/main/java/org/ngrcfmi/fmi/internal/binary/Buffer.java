package org.ngrcfmi.fmi.internal.binary;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A piece of an {@link Arena}. */
public final class Buffer {
  public final Pointer pointer;
  public final long address;
  private final ByteBuffer bytes;

  Buffer(long address, ByteBuffer bytes) {
    this.address = address;
    this.bytes = bytes.order(ByteOrder.nativeOrder());
    pointer = new Pointer(address);
  }

  public double real(int index) {
    return bytes.getDouble(index * Double.BYTES);
  }

  public void real(int index, double value) {
    bytes.putDouble(index * Double.BYTES, value);
  }

  public double realAt(int byteOffset) {
    return bytes.getDouble(byteOffset);
  }

  public int integer(int index) {
    return bytes.getInt(index * Integer.BYTES);
  }

  public void integer(int index, int value) {
    bytes.putInt(index * Integer.BYTES, value);
  }

  /** The C string that a pointer in this buffer leads to; empty for a null pointer. */
  public String text(int index) {
    Pointer text = pointer.getPointer((long) index * Native.POINTER_SIZE);
    return text == null ? "" : text.getString(0, "UTF-8");
  }

  public long word(int index) {
    return bytes.getLong(index * Long.BYTES);
  }

  public void word(int index, long value) {
    bytes.putLong(index * Long.BYTES, value);
  }

  /** The address of a word. */
  public Pointer at(int index) {
    return pointer.share((long) index * Long.BYTES);
  }

  /** For values of other sizes. */
  public ByteBuffer bytes() {
    return bytes;
  }
}
