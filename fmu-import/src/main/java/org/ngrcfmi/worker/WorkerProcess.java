package org.ngrcfmi.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.internal.RecentLines;

/** The operating system's side of a worker: its start, what it prints, and its end. */
final class WorkerProcess {
  /** A dying process takes milliseconds. This only ends the wait for one that cannot die. */
  private static final int PATIENCE_SECONDS = 30;

  private static final Pattern CRASH_REPORT =
      Pattern.compile("#\\s+((SIG|EXCEPTION_)[A-Z_]+) \\(.*");
  private static final Pattern JVM_REMARK =
      Pattern.compile("#?|(NOTE: )?Picked up .*|.* VM warning: the use of signal\\(\\) .*");
  private static final int LONGEST_LINE = 1 << 16;
  private static final int SIGNALLED = 128;
  private static final Map<Integer, String> SIGNALS =
      Map.of(4, "SIGILL", 6, "SIGABRT", 8, "SIGFPE", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

  final RecentLines printed = new RecentLines();
  private final Process process;
  private final Consumer<String> console;
  private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
  private volatile boolean employed;
  private boolean killed;
  private boolean reportingCrash;
  private volatile String crashSignal = "";

  WorkerProcess(Path folder, WorkerOptions options) throws IOException {
    console = options.console();
    ProcessBuilder builder = new ProcessBuilder(command(folder, options)).redirectErrorStream(true);
    adapt(builder.environment());
    process = builder.start();
    Thread reader = new Thread(this::drain, "worker-console");
    reader.setDaemon(true);
    reader.start();
  }

  private static List<String> command(Path folder, WorkerOptions options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // A program on the module path has its libraries there.
    String classPath =
        Stream.of("java.class.path", "jdk.module.path")
            .map(key -> System.getProperty(key, ""))
            .filter(path -> !path.isEmpty())
            .collect(joining(File.pathSeparator));
    command.addAll(
        List.of(
            "-Xlog:disable",
            // On few cores, optimising methods that are only lukewarm costs more than it saves.
            "-XX:Tier4InvocationThreshold=50000",
            "-XX:Tier4MinInvocationThreshold=6000",
            "-XX:Tier4CompileThreshold=150000",
            "-XX:TieredStopAtLevel=" + (options.brief() ? 1 : 4),
            "-Xmx" + options.heapMegabytes() + "m",
            "-Xss16m", // FMUs are written for the stack of a C program's main thread.
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:ErrorFile=" + folder.resolve("crash.log"),
            "--enable-native-access=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + folder,
            "-Djna.tmpdir=" + folder,
            "-Djna.platform.library.path=", // Spares JNA a run of ldconfig.
            "-D" + Scratch.PARENT_PROPERTY + "=" + folder,
            "-Dngrc.shim=" + System.getProperty("ngrc.shim", "true"),
            "-cp",
            classPath,
            WorkerMain.class.getName(),
            folder.toString()));
    return command;
  }

  private static void adapt(Map<String, String> environment) {
    // The JVM adopts the user's locale, under which an FMU's strtod may want decimal commas.
    String everything = environment.remove("LC_ALL");
    if (everything != null && !everything.isEmpty()) {
      environment.put("LC_CTYPE", everything);
    }
    environment.put("LC_NUMERIC", "C");
    // Under the C locale Java could not unpack a file with an accent in its name.
    if (System.getProperty("sun.jnu.encoding", "").startsWith("ANSI")) {
      environment.put("LC_CTYPE", "C.UTF-8");
      environment.put("LANG", "C");
    }
    // The JVM needs its own SIGSEGV handler; libjsig keeps it when an FMU installs another.
    File chaining = new File(System.getProperty("java.home"), "lib/libjsig.so");
    if (chaining.isFile() && !chaining.getPath().matches(".*[ :].*")) {
      environment.merge("LD_PRELOAD", chaining.getPath(), (first, last) -> first + ":" + last);
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Notes that the worker is about to run FMUs, which may start programs of their own. */
  void employ() {
    employed = true;
  }

  /** Ends the process and every program it started, and waits for its last lines. */
  synchronized void kill() {
    if (killed) {
      return;
    }
    killed = true;
    List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
    boolean groupIsGone = !employed || dismiss();
    // The handle, unlike the process, leaves the pipe open for reading.
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    if (!groupIsGone) {
      ProcessGroup.kill(process.pid());
    }
    endsWithin(PATIENCE_SECONDS);
    drained.completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS).join();
  }

  /** Lets the worker kill its own process group, which spares this process the loading of JNA. */
  private boolean dismiss() {
    try {
      boolean alive = process.isAlive();
      process.getOutputStream().close();
      return alive && endsWithin(1) && process.exitValue() == SIGNALLED + ProcessGroup.SIGKILL;
    } catch (IOException e) {
      return false;
    }
  }

  private boolean endsWithin(int seconds) {
    return !process.onExit().completeOnTimeout(process, seconds, TimeUnit.SECONDS).join().isAlive();
  }

  /** Gives a process whose socket has closed a moment to end, kills it, and says how it ended. */
  String causeOfDeath() {
    endsWithin(PATIENCE_SECONDS);
    kill();
    int status = process.isAlive() ? -1 : process.exitValue();
    String signal = crashSignal.isEmpty() ? SIGNALS.get(status - SIGNALLED) : crashSignal;
    return signal == null
        ? "it ended its process with exit status " + status
        : "its process crashed with " + signal;
  }

  private void drain() {
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[8192];
    try (Reader in = new InputStreamReader(process.getInputStream(), UTF_8)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          line.append(buffer[i]);
          if (buffer[i] == '\n' || line.length() == LONGEST_LINE) {
            pass(line);
          }
        }
      }
      pass(line);
      drained.complete(true);
    } catch (IOException e) {
      drained.complete(false);
    }
  }

  /** Keeps the JVM's crash report, which points at files that are about to go, from the user. */
  private void pass(StringBuilder buffer) {
    String line = buffer.toString().stripTrailing();
    buffer.setLength(0);
    reportingCrash |= line.startsWith("# A fatal error has been detected");
    if (reportingCrash) {
      Matcher signal = CRASH_REPORT.matcher(line);
      crashSignal = signal.matches() ? signal.group(1) : crashSignal;
    } else if (!JVM_REMARK.matcher(line).matches()) {
      printed.add(line);
      console.accept(line);
    }
  }
}
