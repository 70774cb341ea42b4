package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.ngrcfmi.data.Matrix.Element;

/**
 * Reads the real matrices of a MAT file of version 4, or 5 to 7; a struct's fields are named as
 * {@code log.speed}. Libraries do not read version 4, and allocate whatever a file declares.
 */
final class MatFile {
  private static final int MAX_MEGABYTES = 200;
  private static final int MAX_MATRICES = 100_000;
  private static final int MAX_DEPTH = 16;
  private static final int HEADER = 128;

  // Data types and array classes of version 5.
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int STRUCT = 2;
  private static final int CHARACTERS = 4;
  private static final int FIRST_NUMERIC = 6;
  private static final int LAST_NUMERIC = 15;
  private static final int COMPLEX = 0x800;

  private static final List<Element> VERSION_4 =
      List.of(
          Element.DOUBLE,
          Element.SINGLE,
          Element.INT32,
          Element.INT16,
          Element.UINT16,
          Element.UINT8);

  final Map<String, Matrix> matrices = new LinkedHashMap<>();

  /** Whether there were cells, objects, or complex or many-dimensional arrays. */
  boolean hasOthers;

  private final Path file;
  private int unpackedLeft = MAX_MEGABYTES << 20;
  private int count;

  /**
   * Throws an {@link IndexOutOfBoundsException} or a {@link BufferUnderflowException} if the file
   * is damaged.
   */
  MatFile(Path file, byte[] bytes) throws IOException {
    this.file = file;
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (isVersion4(in) || isVersion4(in.order(ByteOrder.BIG_ENDIAN))) {
      while (in.hasRemaining()) {
        readVersion4(in);
      }
      return;
    }
    in.order(bytes[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    if (in.getShort(HEADER - 4) != 0x100) {
      throw new InvalidInputException(
          file + ": MAT files of version 7.3 are not supported; save it with -v7");
    }
    for (in.position(HEADER); in.hasRemaining(); ) {
      Tagged element = next(in);
      element = element.type() == COMPRESSED ? inflate(element.data()) : element;
      if (element.type() == MATRIX) {
        readArray(element.data(), "", 0);
      }
    }
  }

  static boolean accepts(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    boolean marked =
        bytes.length >= HEADER
            && bytes[HEADER - 4] * bytes[HEADER - 3] == 0
            && new String(bytes, HEADER - 2, 2, ISO_8859_1).matches("IM|MI");
    return marked || isVersion4(in) || isVersion4(in.order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Version 4 has no signature, so this asks for a plausible first matrix. */
  private static boolean isVersion4(ByteBuffer in) {
    if (in.limit() < 22) {
      return false;
    }
    int type = in.getInt(0) - (in.order() == ByteOrder.BIG_ENDIAN ? 1000 : 0);
    return type >= 0
        && type < 60
        && type % 10 <= 2
        && in.getInt(12) >>> 1 == 0
        && in.getInt(16) > 1
        && in.getInt(16) < 256;
  }

  private void readVersion4(ByteBuffer in) {
    int type = in.getInt();
    int rows = in.getInt();
    int columns = in.getInt();
    boolean complex = in.getInt() != 0;
    String name = text(take(in, in.getInt()));
    Element element = VERSION_4.get(type % 100 / 10);
    long size =
        Math.min((long) rows * columns, Integer.MAX_VALUE) * element.bytes * (complex ? 2 : 1);
    ByteBuffer data = take(in, size);
    countMatrix();
    if (complex || type % 10 > 1) {
      hasOthers = true;
    } else {
      matrices.put(name, new Matrix(rows, columns, element, data, type % 10 == 1));
    }
  }

  private record Tagged(int type, ByteBuffer data) {}

  private static Tagged next(ByteBuffer in) {
    int tag = in.getInt();
    boolean small = tag >>> 16 != 0;
    int size = small ? tag >>> 16 : in.getInt();
    ByteBuffer data = take(in, size);
    int padding = tag == COMPRESSED ? 0 : -size & (small ? 3 : 7);
    in.position(Math.min(in.limit(), in.position() + padding));
    return new Tagged(tag & 0xffff, data);
  }

  private Tagged inflate(ByteBuffer packed) throws IOException {
    try (var in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit()))) {
      ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(8)).order(packed.order());
      int type = tag.getInt();
      int size = tag.getInt();
      if (size < 0 || size > unpackedLeft) {
        throw new InvalidInputException(
            file + ": unpacks to more than the limit of " + MAX_MEGABYTES + " MB");
      }
      unpackedLeft -= size;
      byte[] data = new byte[size];
      return new Tagged(
          type,
          ByteBuffer.wrap(data, 0, in.readNBytes(data, 0, size)).slice().order(packed.order()));
    }
  }

  /** {@code path} is empty for a variable, which has its own name. */
  private void readArray(ByteBuffer in, String path, int depth) {
    countMatrix();
    if (!in.hasRemaining()) {
      return;
    }
    int flags = next(in).data().getInt(0);
    int kind = flags & 0xff;
    boolean numeric = kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC && (flags & COMPLEX) == 0;
    ByteBuffer shape = next(in).data();
    int[] size = squeezed(shape);
    if (!(numeric || kind == CHARACTERS || kind == STRUCT)
        || size.length != 2
        || depth > MAX_DEPTH) {
      hasOthers = true;
      return;
    }
    String name = path + text(next(in).data());
    if (kind == STRUCT) {
      readStruct(in, name, (long) size[0] * size[1], depth);
      return;
    }
    Tagged values = next(in);
    // SciPy stores no characters for a text of blanks.
    boolean blank = kind == CHARACTERS && !values.data().hasRemaining();
    if (!name.isEmpty() && !blank) {
      matrices.put(
          name,
          new Matrix(size[0], size[1], element(values.type()), values.data(), kind == CHARACTERS));
    }
  }

  /** Simulink logs a scalar as 1×1×N and a vector as n×1×N, which lie in memory as matrices do. */
  private static int[] squeezed(ByteBuffer shape) {
    int[] all = IntStream.range(0, shape.limit() / 4).map(i -> shape.getInt(4 * i)).toArray();
    int[] proper = Arrays.stream(all).filter(length -> length != 1).toArray();
    return all.length <= 2 ? all : proper.length == 1 ? new int[] {proper[0], 1} : proper;
  }

  private void readStruct(ByteBuffer in, String name, long members, int depth) {
    int width = next(in).data().getInt(0);
    ByteBuffer fields = next(in).data();
    for (long member = 1; member <= members && width > 0 && fields.limit() > 0; member++) {
      for (fields.rewind(); fields.hasRemaining(); ) {
        readArray(
            next(in).data(),
            name + (members > 1 ? "[" + member + "]." : ".") + text(take(fields, width)),
            depth + 1);
      }
    }
  }

  private static Element element(int type) {
    return switch (type) {
      case 1 -> Element.INT8;
      case 2, 16 -> Element.UINT8;
      case 3 -> Element.INT16;
      case 4, 17 -> Element.UINT16;
      case 5 -> Element.INT32;
      case 6, 18 -> Element.UINT32;
      case 7 -> Element.SINGLE;
      case 9 -> Element.DOUBLE;
      case 12 -> Element.INT64;
      case 13 -> Element.UINT64;
      default -> throw new IndexOutOfBoundsException(type);
    };
  }

  private void countMatrix() {
    if (++count > MAX_MATRICES) {
      throw new InvalidInputException(file + ": more matrices than the limit of " + MAX_MATRICES);
    }
  }

  private static ByteBuffer take(ByteBuffer in, long size) {
    if (size < 0 || size > in.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer part = in.slice(in.position(), (int) size).order(in.order());
    in.position(in.position() + (int) size);
    return part;
  }

  /** A name, of which MATLAB allows 63 characters. */
  private static String text(ByteBuffer bytes) {
    return UTF_8.decode(bytes.limit(Math.min(bytes.limit(), 256))).toString().split("\0", 2)[0];
  }
}
