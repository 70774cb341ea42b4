package org.ngrcfmi.fmi.internal.v3;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;

/** An array of strings, or of binaries as hexadecimal text. */
final class Texts {
  private final Component component;
  private final Array array;
  private final Buffer reference;
  private final Buffer pointers;
  private final Buffer sizes;

  Texts(Component component, Array array) {
    this.component = component;
    this.array = array;
    reference = component.integers((int) array.reference());
    pointers = component.allocate(array.size());
    sizes = component.allocate(array.size());
  }

  List<String> get() {
    transfer("Get");
    return IntStream.range(0, array.size())
        .mapToObj(i -> array.type() == ValueType.STRING ? pointers.text(i) : hexadecimal(i))
        .toList();
  }

  void set(int index, String value) {
    List<String> values = new ArrayList<>(array.size() == 1 ? List.of(value) : get());
    values.set(index, value);
    for (int i = 0; i < values.size(); i++) {
      Buffer content;
      if (array.type() == ValueType.STRING) {
        content = component.text(values.get(i));
      } else {
        byte[] bytes = HexFormat.of().parseHex(values.get(i));
        content = component.allocate(bytes.length / Long.BYTES + 1);
        content.bytes().put(0, bytes);
        sizes.pointer.setPointer(offset(i), new Pointer(bytes.length));
      }
      pointers.pointer.setPointer(offset(i), content.pointer);
    }
    transfer("Set");
  }

  private String hexadecimal(int index) {
    Pointer content = pointers.pointer.getPointer(offset(index));
    // A size_t is as wide as a pointer.
    int size = Math.toIntExact(Pointer.nativeValue(sizes.pointer.getPointer(offset(index))));
    return content == null ? "" : HexFormat.of().formatHex(content.getByteArray(0, size));
  }

  private void transfer(String verb) {
    Routine routine = component.routine(array.type().function(verb));
    if (array.type() == ValueType.STRING) {
      routine.transfer(
          reference,
          1,
          pointers,
          array.size(),
          () -> IntStream.range(0, array.size()).mapToObj(pointers::text).toList().toString());
    } else {
      routine.call(
          reference.pointer,
          Routine.size(1),
          sizes.pointer,
          pointers.pointer,
          Routine.size(array.size()));
    }
  }

  private static long offset(int index) {
    return (long) index * Native.POINTER_SIZE;
  }
}
