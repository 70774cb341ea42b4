package org.ngrcfmi.fmi.internal.call;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** An FMI function bound to its instance, in the shapes that are called in every step. */
public final class Routine {
  public final String name;
  public final long address;
  private final Function function;
  private final Component component;

  public Routine(String name, Function function, Component component) {
    this.name = name;
    this.function = function;
    this.component = component;
    this.address = Pointer.nativeValue(function);
  }

  /** Any function; {@code arguments} follow the instance. Returns the status unchecked. */
  public int invoke(Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = new Pointer(component.enter());
    for (int i = 0; i < arguments.length; i++) {
      all[i + 1] =
          arguments[i] instanceof Values values
              ? values.buffer.pointer
              : arguments[i] instanceof Shown shown ? shown.buffer.pointer : arguments[i];
    }
    int status = component.leave(function.invokeInt(all));
    component.trace(name, arguments, Status.name(status));
    return status;
  }

  public void call(Object... arguments) {
    check(invoke(arguments));
  }

  /** A function of the instance alone, or of the instance and one pointer. */
  public void callWith(@Nullable Buffer argument) {
    check(tryWith(argument));
  }

  /** As {@link #callWith}, but returns the status unchecked. */
  public int tryWith(@Nullable Buffer argument) {
    if (component.direct) {
      long pointer = argument == null ? 0 : argument.address;
      return component.leave(Shim.ngrcCall(address, component.enter(), pointer));
    }
    return argument == null ? invoke() : invoke(argument.pointer);
  }

  /** fmi2GetReal, fmi2SetReal and their like. */
  public void transfer(Buffer references, int count, Buffer values) {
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

  /** fmi3GetFloat64, fmi3SetFloat64 and their like. Only a trace asks for {@code shown}. */
  public void transfer(
      Buffer references, int count, Buffer values, int length, Supplier<String> shown) {
    check(
        component.direct
            ? component.leave(
                Shim.ngrcTransferArrays(
                    address, component.enter(), references.address, count, values.address, length))
            : invoke(
                new Values(references, count, "Reference"),
                size(count),
                new Shown(values, shown),
                size(length)));
  }

  /**
   * fmi3DoStep, with a word of {@code results} for each of its four. Returns the status unchecked.
   */
  public int doStep(double time, double size, Buffer results) {
    return component.direct
        ? component.leave(
            Shim.ngrcDoStepWithResults(address, component.enter(), time, size, results.address))
        : invoke(time, size, 1, results.at(0), results.at(1), results.at(2), results.at(3));
  }

  /** Returns the status unchecked. */
  public int doStep(double time, double size) {
    return component.direct
        ? component.leave(Shim.ngrcDoStep(address, component.enter(), time, size))
        : invoke(time, size, 1);
  }

  public void setTime(double time) {
    check(
        component.direct
            ? component.leave(Shim.ngrcSetTime(address, component.enter(), time))
            : invoke(time));
  }

  /** fmi2GetDerivatives and its like. Returns the status unchecked. */
  public int vector(Buffer values, int count) {
    return component.direct
        ? component.leave(Shim.ngrcVector(address, component.enter(), values.address, count))
        : invoke(new Values(values, count, "Real"), size(count));
  }

  /** fmi2CompletedIntegratorStep, whose two results are stored side by side. */
  public void completedStep(Buffer flags) {
    check(
        component.direct
            ? component.leave(Shim.ngrcCompletedStep(address, component.enter(), flags.address))
            : invoke(1, flags.pointer, flags.pointer.share(Integer.BYTES)));
  }

  public void check(int status) {
    component.check(status, name);
  }

  private record Shown(Buffer buffer, Supplier<String> text) {
    @Override
    public String toString() {
      return text.get();
    }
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

  public static Object size(int count) {
    return Native.SIZE_T_SIZE == Long.BYTES ? (Object) (long) count : (Object) count;
  }
}
