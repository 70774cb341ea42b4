package org.ngrcfmi.fmi.internal.call;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.fmi.internal.RecentLines;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** The messages of one instance, and the native loggers that serve all instances. */
public final class InstanceLog {
  /** fmi2CallbackLogger without its variadic tail. */
  public interface Sink extends Callback {
    void invoke(
        @Nullable Pointer environment,
        @Nullable Pointer instance,
        int status,
        @Nullable Pointer category,
        @Nullable Pointer message);
  }

  /** fmi3LogMessageCallback. */
  public interface PlainSink extends Callback {
    void invoke(
        @Nullable Pointer environment,
        int status,
        @Nullable Pointer category,
        @Nullable Pointer message);
  }

  private static final Map<Long, InstanceLog> BY_ENVIRONMENT = new ConcurrentHashMap<>();
  private static final Sink SINK =
      (environment, instance, status, category, message) ->
          dispatch(Pointer.nativeValue(environment), status, message);

  /** Without the shim, messages arrive with their printf arguments left out. */
  public static final Pointer LOGGER =
      Shim.AVAILABLE
          ? new Pointer(Shim.ngrcLogger(SINK))
          : CallbackReference.getFunctionPointer(SINK);

  /** The logger for messages that are no printf formats. */
  public static final PlainSink PLAIN_LOGGER =
      (environment, status, category, message) ->
          dispatch(Pointer.nativeValue(environment), status, message);

  private final long environment;
  private final InstanceStatus instanceStatus;
  private final UnaryOperator<String> withNames;
  private final Consumer<String> listener;
  private final RecentLines recent = new RecentLines();
  private boolean problemsOnly;

  public InstanceLog(
      long environment,
      InstanceStatus instanceStatus,
      UnaryOperator<String> withNames,
      Consumer<String> listener) {
    this.withNames = withNames;
    this.environment = environment;
    this.instanceStatus = instanceStatus;
    this.listener = listener;
    BY_ENVIRONMENT.put(environment, this);
  }

  /** Drops messages of status OK, which an FMU that ignores categories sends for every call. */
  public void problemsOnly() {
    problemsOnly = true;
  }

  public List<String> recent() {
    return recent.lines();
  }

  public void close() {
    BY_ENVIRONMENT.remove(environment);
  }

  private static void dispatch(long environment, int status, @Nullable Pointer message) {
    InstanceLog log = BY_ENVIRONMENT.get(environment);
    if (log == null) {
      // Some FMUs pass null or a pointer of their own; the caller is then the one that is running.
      log =
          BY_ENVIRONMENT.values().stream()
              .filter(candidate -> candidate.instanceStatus.isRunning())
              .findAny()
              .orElse(null);
    }
    if (log != null && message != null && !(log.problemsOnly && status == Status.OK)) {
      log.add(
          "["
              + Status.name(status)
              + "] "
              + log.withNames.apply(message.getString(0, "UTF-8").strip()));
    }
  }

  private void add(String line) {
    recent.add(line);
    instanceStatus.log(recent.lines());
    listener.accept(line);
  }
}
