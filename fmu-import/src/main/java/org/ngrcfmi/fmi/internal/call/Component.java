package org.ngrcfmi.fmi.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.fmi.internal.binary.Arena;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.SharedLibrary;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** A native instance: its creation, the memory it is handed, its failures and its end. */
public final class Component {
  private static final AtomicLong INSTANCES = new AtomicLong();
  private static final List<String> ERROR_CATEGORIES = List.of("logStatusError", "logStatusFatal");

  public final String name;
  public final InstanceStatus instanceStatus;

  /** The name that the FMU is told, which no other instance in this process has. */
  public final String instanceName;

  /** The pointer that the FMU hands to the logger. It has room for five more. */
  public final Buffer environment;

  private final String prefix;

  /** Whether calls go through the shim, where nothing traces them. */
  public final boolean direct;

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

  /**
   * Loads the binary; {@link #instantiate} must follow.
   *
   * @param prefix what the names of this version's functions begin with
   * @param withNames replaces the value references in a message of the FMU
   */
  public Component(
      Binaries binaries,
      InstanceSettings settings,
      String prefix,
      UnaryOperator<String> withNames) {
    name = settings.name();
    trace = settings.trace();
    direct = Shim.AVAILABLE && trace == null;
    this.binaries = binaries;
    this.prefix = prefix;
    identifier = settings.capabilities().modelIdentifier();
    instanceName = identifier + "_" + INSTANCES.incrementAndGet();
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
    environment = allocate(5);
    log = new InstanceLog(environment.address, instanceStatus, withNames, settings.log());
  }

  /** Makes the instance. A trace gives the instance's name and {@code shown}. */
  public void instantiate(String function, Object[] arguments, String shown) {
    address = Pointer.nativeValue(function(function).invokePointer(arguments));
    instanceStatus.leave();
    trace(function, new Object[] {instanceName, shown}, address == 0 ? "null" : "OK");
    if (address == 0) {
      throw failure(function + " returned no instance");
    }
  }

  /** Some FMUs do not say why they fail unless these categories are turned on. */
  public void askForErrors(List<String> declared) {
    Pointer[] names =
        ERROR_CATEGORIES.stream()
            .filter(declared::contains)
            .map(category -> text(category).pointer)
            .toArray(Pointer[]::new);
    if (names.length > 0) {
      Buffer categories = allocate(names.length);
      categories.pointer.write(0, names, 0, names.length);
      log.problemsOnly();
      optionalRoutine(prefix + "SetDebugLogging")
          .ifPresent(set -> set.invoke(1, Routine.size(names.length), categories.pointer));
    }
  }

  public long address() {
    return address;
  }

  /** The address of the time and call counter that native code keeps up to date. */
  public long instanceStatusAddress() {
    return Pointer.nativeValue(Native.getDirectBufferPointer(instanceStatus.memory()));
  }

  public Routine routine(String function) {
    Routine routine = routines.get(function);
    if (routine == null) {
      routine = new Routine(function, function(function), this);
      routines.put(function, routine);
    }
    return routine;
  }

  public Optional<Routine> optionalRoutine(String function) {
    return find(function).map(found -> new Routine(function, found, this));
  }

  public Buffer allocate(int count) {
    requireOpen();
    return arena.allocate(count);
  }

  public Buffer integers(int... values) {
    Buffer buffer = allocate(values.length);
    for (int i = 0; i < values.length; i++) {
      buffer.integer(i, values[i]);
    }
    return buffer;
  }

  /** A C string. */
  public Buffer text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    Buffer buffer = allocate(bytes.length / Long.BYTES + 1);
    buffer.pointer.write(0, bytes, 0, bytes.length);
    return buffer;
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException(name + " is closed");
    }
  }

  /** Notes that the FMU's code is about to run, and returns the instance's address. */
  public long enter() {
    requireOpen();
    instanceStatus.enter();
    return address;
  }

  public int leave(int status) {
    instanceStatus.leave();
    return status;
  }

  public void trace(String function, Object[] arguments, String result) {
    if (trace != null) {
      String shown = Stream.of(arguments).map(String::valueOf).collect(Collectors.joining(", "));
      trace.accept(function + "(" + shown + ") -> " + result);
    }
  }

  public void check(int status, String function) {
    if (!Status.goesOn(status)) {
      worstStatus = Math.max(worstStatus, status == Status.FATAL ? Status.FATAL : Status.ERROR);
      if (status == Status.FATAL) {
        binaries.spoil();
      }
      throw failure(function + " returned " + Status.name(status));
    }
  }

  public boolean healthy() {
    return worstStatus == Status.OK && !closed;
  }

  /** The run is over, so the FMU's verdict is not asked for. */
  public void terminate() {
    if (healthy()) {
      optionalRoutine(prefix + "Terminate").ifPresent(Routine::invoke);
    }
  }

  public ModelFailedException failure(String reason) {
    return new ModelFailedException(name, instanceStatus.time(), reason, log.recent());
  }

  /** After a fatal status the standard forbids every call, so the instance is abandoned. */
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    instanceStatus.enter();
    if (address != 0 && worstStatus != Status.FATAL) {
      find(prefix + "FreeInstance")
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
