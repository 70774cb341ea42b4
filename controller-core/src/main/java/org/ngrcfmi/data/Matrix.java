package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.ByteBuffer;
import java.util.Objects;

/** A matrix of a MAT file, column by column, over the file's own bytes. */
record Matrix(int rows, int columns, Element type, ByteBuffer data, boolean isText) {
  /** How a number is stored. */
  enum Element {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    SINGLE(4),
    DOUBLE(8),
    INT64(8),
    UINT64(8);

    final int bytes;

    Element(int bytes) {
      this.bytes = bytes;
    }
  }

  Matrix {
    if (rows < 0 || columns < 0 || (long) rows * columns > data.limit() / type.bytes) {
      throw new IndexOutOfBoundsException("a matrix is larger than its data");
    }
  }

  double get(int row, int column) {
    int at =
        (Objects.checkIndex(column, columns) * rows + Objects.checkIndex(row, rows)) * type.bytes;
    return switch (type) {
      case INT8 -> data.get(at);
      case UINT8 -> Byte.toUnsignedInt(data.get(at));
      case INT16 -> data.getShort(at);
      case UINT16 -> data.getChar(at);
      case INT32 -> data.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
      // By its shortest digits, so that a time of 0.1 stays that.
      case SINGLE -> NumberInput.parseDouble(NumberOutput.toString(data.getFloat(at), true), true);
      case DOUBLE -> data.getDouble(at);
      case INT64, UINT64 -> (double) data.getLong(at);
    };
  }

  /** The same with rows and columns swapped if {@code transposed}. */
  double get(int row, int column, boolean transposed) {
    return transposed ? get(column, row) : get(row, column);
  }

  int rows(boolean transposed) {
    return transposed ? columns : rows;
  }

  /** A row of characters. */
  String text(int row, boolean transposed) {
    byte[] bytes = new byte[rows(!transposed)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) get(row, i, transposed);
    }
    return new String(bytes, UTF_8).split("\0", 2)[0].strip();
  }
}
