package org.ngrcfmi.fmi.internal.v3;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.ngrcfmi.fmi.Variable;

/**
 * The types of FMI 3.0, and how the numeric ones lie in memory. A value's bits are kept in a long.
 */
enum ValueType {
  FLOAT32("Float32", 4, Variable.Type.REAL),
  FLOAT64("Float64", 8, Variable.Type.REAL),
  INT8("Int8", 1, Variable.Type.INTEGER),
  UINT8("UInt8", 1, Variable.Type.INTEGER),
  INT16("Int16", 2, Variable.Type.INTEGER),
  UINT16("UInt16", 2, Variable.Type.INTEGER),
  INT32("Int32", 4, Variable.Type.INTEGER),
  UINT32("UInt32", 4, Variable.Type.INTEGER),
  INT64("Int64", 8, Variable.Type.INTEGER),
  UINT64("UInt64", 8, Variable.Type.INTEGER),
  BOOLEAN("Boolean", 1, Variable.Type.BOOLEAN),
  STRING("String", 8, Variable.Type.STRING),
  BINARY("Binary", 8, Variable.Type.STRING),
  ENUMERATION("Enumeration", 8, Variable.Type.ENUMERATION);

  final String tag;
  final Variable.Type kind;
  private final int bytes;
  private final boolean unsigned;

  ValueType(String tag, int bytes, Variable.Type kind) {
    this.tag = tag;
    this.bytes = bytes;
    this.kind = kind;
    unsigned = tag.startsWith("U");
  }

  /** {@code verb} is Get or Set. */
  String function(String verb) {
    return "fmi3" + verb + (this == ENUMERATION ? INT64.tag : tag);
  }

  boolean holds(BigInteger value) {
    return unsigned
        ? value.signum() >= 0 && value.bitLength() <= 8 * bytes
        : value.bitLength() < 8 * bytes;
  }

  /** An integer beyond the type's range becomes its nearest end. */
  long bits(double value) {
    double range = Math.scalb(1.0, 8 * bytes - (unsigned ? 0 : 1));
    return switch (this) {
      case FLOAT64 -> Double.doubleToRawLongBits(value);
      case FLOAT32 -> Float.floatToRawIntBits((float) value);
      case BOOLEAN -> value != 0 ? 1 : 0;
      case UINT64 ->
          value < 0x1p63 ? (long) Math.max(0, value) : (long) (value - 0x1p63) + Long.MIN_VALUE;
      default -> (long) Math.max(unsigned ? 0 : -range, Math.min(value, range - 1));
    };
  }

  double number(long bits) {
    return switch (this) {
      case FLOAT64 -> Double.longBitsToDouble(bits);
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case BOOLEAN -> bits != 0 ? 1 : 0;
      case UINT64 -> bits < 0 ? (double) (bits >>> 1) * 2 : (double) bits;
      default -> (double) bits;
    };
  }

  String text(long bits) {
    return kind == Variable.Type.REAL
        ? Double.toString(number(bits))
        : unsigned ? Long.toUnsignedString(bits) : Long.toString(bits);
  }

  void store(ByteBuffer memory, int index, long bits) {
    switch (bytes) {
      case 1 -> memory.put(index, (byte) bits);
      case 2 -> memory.putShort(2 * index, (short) bits);
      case 4 -> memory.putInt(4 * index, (int) bits);
      default -> memory.putLong(8 * index, bits);
    }
  }

  long load(ByteBuffer memory, int index) {
    long bits =
        switch (bytes) {
          case 1 -> memory.get(index);
          case 2 -> memory.getShort(2 * index);
          case 4 -> memory.getInt(4 * index);
          default -> memory.getLong(8 * index);
        };
    return unsigned ? bits & (-1L >>> (64 - 8 * bytes)) : bits;
  }
}
