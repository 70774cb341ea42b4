package org.ngrcfmi.fmi;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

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
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    return component.leave(function.invokeInt(all));
  }

  void call(Object... arguments) {
    check(invoke(arguments));
  }

  /** A function of the instance alone, or of the instance and one pointer. */
  void callWith(@Nullable Buffer argument) {
    if (Shim.AVAILABLE) {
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
        Shim.AVAILABLE
            ? component.leave(
                Shim.ngrcTransfer(
                    address, component.enter(), references.address, count, values.address))
            : invoke(references.pointer, size(count), values.pointer));
  }

  /** Returns the status unchecked. */
  int doStep(double time, double size) {
    return Shim.AVAILABLE
        ? component.leave(Shim.ngrcDoStep(address, component.enter(), time, size))
        : invoke(time, size, 1);
  }

  void setTime(double time) {
    check(
        Shim.AVAILABLE
            ? component.leave(Shim.ngrcSetTime(address, component.enter(), time))
            : invoke(time));
  }

  /** fmi2GetDerivatives and its like. Returns the status unchecked. */
  int vector(Buffer values, int count) {
    return Shim.AVAILABLE
        ? component.leave(Shim.ngrcVector(address, component.enter(), values.address, count))
        : invoke(values.pointer, size(count));
  }

  /** fmi2CompletedIntegratorStep, whose two results are stored side by side. */
  void completedStep(Buffer flags) {
    check(
        Shim.AVAILABLE
            ? component.leave(Shim.ngrcCompletedStep(address, component.enter(), flags.address))
            : invoke(1, flags.pointer, flags.pointer.share(Integer.BYTES)));
  }

  void check(int status) {
    component.check(status, name);
  }

  static Object size(int count) {
    return Native.SIZE_T_SIZE == Long.BYTES ? (Object) (long) count : (Object) count;
  }
}
