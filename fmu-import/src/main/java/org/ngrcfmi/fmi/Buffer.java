package org.ngrcfmi.fmi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A piece of an {@link Arena}. */
final class Buffer {
  final Pointer pointer;
  final long address;
  private final ByteBuffer bytes;

  Buffer(long address, ByteBuffer bytes) {
    this.address = address;
    this.bytes = bytes.order(ByteOrder.nativeOrder());
    pointer = new Pointer(address);
  }

  double real(int index) {
    return bytes.getDouble(index * Double.BYTES);
  }

  void real(int index, double value) {
    bytes.putDouble(index * Double.BYTES, value);
  }

  double realAt(int byteOffset) {
    return bytes.getDouble(byteOffset);
  }

  int integer(int index) {
    return bytes.getInt(index * Integer.BYTES);
  }

  void integer(int index, int value) {
    bytes.putInt(index * Integer.BYTES, value);
  }

  /** The C string that a pointer in this buffer leads to; empty for a null pointer. */
  String text(int index) {
    Pointer text = pointer.getPointer((long) index * Native.POINTER_SIZE);
    return text == null ? "" : text.getString(0, "UTF-8");
  }

  long word(int index) {
    return bytes.getLong(index * Long.BYTES);
  }

  void word(int index, long value) {
    bytes.putLong(index * Long.BYTES, value);
  }
}
