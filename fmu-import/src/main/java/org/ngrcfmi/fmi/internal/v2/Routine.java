package org.ngrcfmi.fmi.internal.v2;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** An FMI function bound to its instance, in the shapes that are called in every step. */
final class Routine {
  final String name;
  final long address;
  private final Function function;
  private final Component component;

  Routine(String name, Function function, Component component) {
    this.name = name;
    this.function = function;
    this.component = component;
    this.address = Pointer.nativeValue(function);
  }

  /** Any function; {@code arguments} follow the instance. Returns the status unchecked. */
  int invoke(Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = new Pointer(component.enter());
    for (int i = 0; i < arguments.length; i++) {
      all[i + 1] = arguments[i] instanceof Values values ? values.buffer.pointer : arguments[i];
    }
    int status = component.leave(function.invokeInt(all));
    component.trace(name, arguments, Status.name(status));
    return status;
  }

  void call(Object... arguments) {
    check(invoke(arguments));
  }

  /** A function of the instance alone, or of the instance and one pointer. */
  void callWith(@Nullable Buffer argument) {
    if (component.direct) {
      long pointer = argument == null ? 0 : argument.address;
      check(component.leave(Shim.ngrcCall(address, component.enter(), pointer)));
    } else if (argument == null) {
      call();
    } else {
      call(argument.pointer);
    }
  }

  /** fmi2GetReal, fmi2SetReal and their like. */
  void transfer(Buffer references, int count, Buffer values) {
    check(
        component.direct
            ? component.leave(
                Shim.ngrcTransfer(
                    address, component.enter(), references.address, count, values.address))
            : invoke(
                new Values(references, count, "Reference"),
                size(count),
                new Values(values, count, name)));
  }

  /** Returns the status unchecked. */
  int doStep(double time, double size) {
    return component.direct
        ? component.leave(Shim.ngrcDoStep(address, component.enter(), time, size))
        : invoke(time, size, 1);
  }

  void setTime(double time) {
    check(
        component.direct
            ? component.leave(Shim.ngrcSetTime(address, component.enter(), time))
            : invoke(time));
  }

  /** fmi2GetDerivatives and its like. Returns the status unchecked. */
  int vector(Buffer values, int count) {
    return component.direct
        ? component.leave(Shim.ngrcVector(address, component.enter(), values.address, count))
        : invoke(new Values(values, count, "Real"), size(count));
  }

  /** fmi2CompletedIntegratorStep, whose two results are stored side by side. */
  void completedStep(Buffer flags) {
    check(
        component.direct
            ? component.leave(Shim.ngrcCompletedStep(address, component.enter(), flags.address))
            : invoke(1, flags.pointer, flags.pointer.share(Integer.BYTES)));
  }

  void check(int status) {
    component.check(status, name);
  }

  /** An array argument, which a trace shows by the type that {@code kind} ends with. */
  private record Values(Buffer buffer, int count, String kind) {
    @Override
    public String toString() {
      return IntStream.range(0, count).mapToObj(this::element).toList().toString();
    }

    private String element(int i) {
      if (kind.endsWith("Real")) {
        return Double.toString(buffer.real(i));
      }
      if (kind.endsWith("String")) {
        return '"' + buffer.text(i) + '"';
      }
      return kind.endsWith("Reference")
          ? Integer.toUnsignedString(buffer.integer(i))
          : Integer.toString(buffer.integer(i));
    }
  }

  static Object size(int count) {
    return Native.SIZE_T_SIZE == Long.BYTES ? (Object) (long) count : (Object) count;
  }
}
