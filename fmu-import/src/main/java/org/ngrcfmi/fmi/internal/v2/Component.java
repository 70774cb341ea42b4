package org.ngrcfmi.fmi.internal.v2;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.fmi.internal.binary.Arena;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.SharedLibrary;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** A native fmi2Component: its creation, the memory it is handed, its failures and its end. */
final class Component {
  private static final NativeLibrary C = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
  private static final List<String> ERROR_CATEGORIES = List.of("logStatusError", "logStatusFatal");

  final String name;
  final InstanceStatus instanceStatus;

  /** Whether calls go through the shim, where nothing traces them. */
  final boolean direct;

  private final @Nullable Consumer<String> trace;
  private final Binaries binaries;
  private final String identifier;
  private final Arena arena = new Arena();
  private final Map<String, Routine> routines = new HashMap<>();
  private final SharedLibrary library;
  private final InstanceLog log;
  private long address;
  private int worstStatus = Status.OK;
  private boolean closed;

  Component(Binaries binaries, ModelDescription description, InstanceSettings settings) {
    name = settings.name();
    trace = settings.trace();
    direct = Shim.AVAILABLE && trace == null;
    this.binaries = binaries;
    identifier = settings.capabilities().modelIdentifier();
    String entry = binaries.locate(identifier);
    instanceStatus = InstanceStatus.claim(name);
    instanceStatus.enter();
    try {
      library = binaries.acquire(entry, settings.privateLibrary());
    } catch (RuntimeException e) {
      instanceStatus.leave();
      instanceStatus.release();
      throw e;
    }
    Buffer callbacks = allocate(5);
    log = new InstanceLog(callbacks.address, instanceStatus, description, settings.log());
    try {
      instantiate(description, settings, callbacks);
      if (!settings.debugLogging()) {
        askForErrors(description.logCategories());
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void instantiate(
      ModelDescription description, InstanceSettings settings, Buffer callbacks) {
    Pointer[] members = {
      InstanceLog.LOGGER, C.getFunction("calloc"), C.getFunction("free"), null, callbacks.pointer
    };
    callbacks.pointer.write(0, members, 0, members.length);
    // FMUs may keep these strings without copying them.
    Object[] arguments = {
      text(identifier).pointer,
      settings.type() == InterfaceType.CO_SIMULATION ? 1 : 0,
      text(description.guid()).pointer,
      text(binaries.resourceUri()).pointer,
      callbacks.pointer,
      0,
      settings.debugLogging() ? 1 : 0
    };
    address = Pointer.nativeValue(function("fmi2Instantiate").invokePointer(arguments));
    instanceStatus.leave();
    trace(
        "fmi2Instantiate",
        new Object[] {identifier, settings.type(), binaries.resourceUri()},
        address == 0 ? "null" : "OK");
    if (address == 0) {
      throw failure("fmi2Instantiate returned no instance");
    }
  }

  /** Some FMUs do not say why they fail unless these categories are turned on. */
  private void askForErrors(List<String> declared) {
    Pointer[] names =
        ERROR_CATEGORIES.stream()
            .filter(declared::contains)
            .map(category -> text(category).pointer)
            .toArray(Pointer[]::new);
    if (names.length > 0) {
      Buffer categories = allocate(names.length);
      categories.pointer.write(0, names, 0, names.length);
      log.problemsOnly();
      optionalRoutine("fmi2SetDebugLogging")
          .ifPresent(set -> set.invoke(1, Routine.size(names.length), categories.pointer));
    }
  }

  long address() {
    return address;
  }

  /** The address of the time and call counter that native code keeps up to date. */
  long instanceStatusAddress() {
    return Pointer.nativeValue(Native.getDirectBufferPointer(instanceStatus.memory()));
  }

  Routine routine(String function) {
    Routine routine = routines.get(function);
    if (routine == null) {
      routine = new Routine(function, function(function), this);
      routines.put(function, routine);
    }
    return routine;
  }

  Optional<Routine> optionalRoutine(String function) {
    return find(function).map(found -> new Routine(function, found, this));
  }

  Buffer allocate(int count) {
    requireOpen();
    return arena.allocate(count);
  }

  Buffer integers(int... values) {
    Buffer buffer = allocate(values.length);
    for (int i = 0; i < values.length; i++) {
      buffer.integer(i, values[i]);
    }
    return buffer;
  }

  /** A C string. */
  Buffer text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    Buffer buffer = allocate(bytes.length / Long.BYTES + 1);
    buffer.pointer.write(0, bytes, 0, bytes.length);
    return buffer;
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException(name + " is closed");
    }
  }

  /** Notes that the FMU's code is about to run, and returns the instance's address. */
  long enter() {
    requireOpen();
    instanceStatus.enter();
    return address;
  }

  int leave(int status) {
    instanceStatus.leave();
    return status;
  }

  void trace(String function, Object[] arguments, String result) {
    if (trace != null) {
      String shown = Stream.of(arguments).map(String::valueOf).collect(Collectors.joining(", "));
      trace.accept(function + "(" + shown + ") -> " + result);
    }
  }

  void check(int status, String function) {
    if (!Status.goesOn(status)) {
      worstStatus = Math.max(worstStatus, status == Status.FATAL ? Status.FATAL : Status.ERROR);
      if (status == Status.FATAL) {
        binaries.spoil();
      }
      throw failure(function + " returned " + Status.name(status));
    }
  }

  boolean healthy() {
    return worstStatus == Status.OK && !closed;
  }

  ModelFailedException failure(String reason) {
    return new ModelFailedException(name, instanceStatus.time(), reason, log.recent());
  }

  /** After a fatal status the standard forbids every call, so the instance is abandoned. */
  void close() {
    if (closed) {
      return;
    }
    closed = true;
    instanceStatus.enter();
    if (address != 0 && worstStatus != Status.FATAL) {
      find("fmi2FreeInstance")
          .ifPresent(free -> free.invokeVoid(new Object[] {new Pointer(address)}));
    }
    binaries.release(library);
    instanceStatus.leave();
    log.close();
    instanceStatus.release();
    arena.close();
  }

  private Function function(String function) {
    return find(function)
        .orElseThrow(
            () -> new InvalidModelException("the binary of " + name + " lacks " + function));
  }

  /** A binary compiled from an FMU's sources as they stand has prefixed names. */
  private Optional<Function> find(String function) {
    return library.find(function).or(() -> library.find(identifier + "_" + function));
  }
}
