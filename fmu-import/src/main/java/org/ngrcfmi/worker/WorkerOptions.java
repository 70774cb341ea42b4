package org.ngrcfmi.worker;

import java.time.Duration;
import java.util.function.Consumer;

/**
 * The settings of a {@link WorkerPool}.
 *
 * @param callTimeout the longest that one call into an FMU may take
 * @param taskTimeout the longest that a whole task may take
 * @param console receives, on other threads, each line that workers and their FMUs print
 * @param brief whether the workers have only seconds of Java code to run, so that optimising it
 *     would cost more than it saves
 */
public record WorkerOptions(
    int workers,
    int heapMegabytes,
    Duration callTimeout,
    Duration taskTimeout,
    Consumer<String> console,
    boolean brief) {

  /** No limit, for either timeout. */
  public static final Duration UNLIMITED = Duration.ofNanos(Long.MAX_VALUE);

  public WorkerOptions {
    if (workers < 1) {
      throw new IllegalArgumentException("there must be at least one worker, not " + workers);
    }
  }

  /** A 256 MB heap each, two minutes per call, any time per task, and printed lines dropped. */
  public static WorkerOptions of(int workers) {
    return new WorkerOptions(workers, 256, Duration.ofMinutes(2), UNLIMITED, line -> {}, false);
  }

  public WorkerOptions withHeapMegabytes(int megabytes) {
    return new WorkerOptions(workers, megabytes, callTimeout, taskTimeout, console, brief);
  }

  public WorkerOptions withCallTimeout(Duration timeout) {
    return new WorkerOptions(workers, heapMegabytes, timeout, taskTimeout, console, brief);
  }

  public WorkerOptions withTaskTimeout(Duration timeout) {
    return new WorkerOptions(workers, heapMegabytes, callTimeout, timeout, console, brief);
  }

  public WorkerOptions withConsole(Consumer<String> listener) {
    return new WorkerOptions(workers, heapMegabytes, callTimeout, taskTimeout, listener, brief);
  }

  public WorkerOptions withBrief(boolean isBrief) {
    return new WorkerOptions(workers, heapMegabytes, callTimeout, taskTimeout, console, isBrief);
  }
}
