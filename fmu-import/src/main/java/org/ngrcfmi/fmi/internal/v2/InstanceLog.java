package org.ngrcfmi.fmi.internal.v2;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.fmi.internal.RecentLines;
import org.ngrcfmi.fmi.internal.binary.Shim;

/** The messages of one instance, and the single native logger that serves all instances. */
final class InstanceLog {
  /** fmi2CallbackLogger without its variadic tail. */
  public interface Sink extends Callback {
    void invoke(
        @Nullable Pointer environment,
        @Nullable Pointer instance,
        int status,
        @Nullable Pointer category,
        @Nullable Pointer message);
  }

  /** How a message refers to a variable: by the initial of its type and its value reference. */
  private static final Pattern REFERENCE = Pattern.compile("#([ribs])(\\d{1,10})#");

  private static final Map<Long, InstanceLog> BY_ENVIRONMENT = new ConcurrentHashMap<>();
  private static final Sink SINK =
      (environment, instance, status, category, message) ->
          dispatch(Pointer.nativeValue(environment), status, message);

  /** Without the shim, messages arrive with their printf arguments left out. */
  static final Pointer LOGGER =
      Shim.AVAILABLE
          ? new Pointer(Shim.ngrcLogger(SINK))
          : CallbackReference.getFunctionPointer(SINK);

  private final long environment;
  private final InstanceStatus instanceStatus;
  private final ModelDescription description;
  private final Consumer<String> listener;
  private final RecentLines recent = new RecentLines();
  private boolean problemsOnly;

  InstanceLog(
      long environment,
      InstanceStatus instanceStatus,
      ModelDescription description,
      Consumer<String> listener) {
    this.description = description;
    this.environment = environment;
    this.instanceStatus = instanceStatus;
    this.listener = listener;
    BY_ENVIRONMENT.put(environment, this);
  }

  /** Drops messages of status OK, which an FMU that ignores categories sends for every call. */
  void problemsOnly() {
    problemsOnly = true;
  }

  List<String> recent() {
    return recent.lines();
  }

  void close() {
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
          "[" + Status.name(status) + "] " + log.withNames(message.getString(0, "UTF-8").strip()));
    }
  }

  private String withNames(String message) {
    return REFERENCE.matcher(message).replaceAll(found -> Matcher.quoteReplacement(name(found)));
  }

  private String name(MatchResult reference) {
    char type = Character.toUpperCase(reference.group(1).charAt(0));
    long number = Long.parseLong(reference.group(2));
    return description.variables().stream()
        .filter(v -> v.valueReference() == number && v.type().storage().name().charAt(0) == type)
        .findFirst()
        .map(Variable::name)
        .orElse(reference.group());
  }

  private void add(String line) {
    recent.add(line);
    instanceStatus.log(recent.lines());
    listener.accept(line);
  }
}
