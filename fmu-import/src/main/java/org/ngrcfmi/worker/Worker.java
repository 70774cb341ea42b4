package org.ngrcfmi.worker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.internal.InstanceStatus;
import org.ngrcfmi.worker.Message.Kind;

/** The parent's view of one worker. One thread uses it at a time; any may {@link #abort} it. */
final class Worker {
  /** A job as sent to workers. Every run has its own, so identity tells runs apart. */
  record Assignment(Message jobClass, Message configuration) {}

  private static final long LOOK_NANOS = 100_000_000;

  private final WorkerOptions options;
  private final Scratch scratch;
  private final SharedMemory.Watcher shared;
  private final WatchedChannel channel;
  private final WorkerProcess process;
  private @Nullable Assignment assigned;
  private boolean timing;
  private long taskStart;
  private long callStart;
  private long lastLook;
  private long lastCalls;
  private String timeout = "";
  private volatile boolean aborted;

  Worker(WorkerOptions options) throws IOException {
    this.options = options;
    scratch = Scratch.create();
    shared = new SharedMemory.Watcher(scratch.folder());
    channel = new WatchedChannel(scratch.folder(), this::patrol);
    process = new WorkerProcess(scratch.folder(), options);
  }

  boolean isUsable() {
    return !aborted && process.isAlive();
  }

  /** Runs a task; an exception from {@code sink} leaves the worker unfit for another. */
  Optional<ModelFailedException> run(Assignment job, int task, OutputStream sink) {
    try {
      channel.connect();
    } catch (IOException e) {
      String cause = process.causeOfDeath() + "\n" + String.join("\n", process.printed.lines());
      throw new IllegalStateException("a worker did not start: " + cause, e);
    }
    process.employ();
    Message request = Message.of(Kind.TASK, Integer.toString(task));
    boolean known = job.equals(assigned);
    assigned = job;
    return exchange(
        known ? List.of(request) : List.of(job.jobClass(), job.configuration(), request), sink);
  }

  /** Closes the job. All its results are in, so a worker that fails at this is only replaced. */
  void endJob() {
    if (assigned != null && isUsable()) {
      assigned = null;
      exchange(List.of(Message.of(Kind.END_JOB, "")), OutputStream.nullOutputStream())
          .ifPresent(failure -> abort());
    }
  }

  /** Ends the process and removes its files. */
  synchronized void abort() {
    if (!aborted) {
      aborted = true;
      process.kill();
      shared.close();
      scratch.close();
    }
  }

  void close() {
    abort();
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<ModelFailedException> exchange(List<Message> requests, OutputStream sink) {
    process.printed.clear();
    taskStart = System.nanoTime();
    callStart = taskStart;
    lastLook = taskStart;
    timing = true;
    long received = 0;
    try {
      shared.clearOutput();
      for (Message request : requests) {
        request.send(channel);
      }
      Message reply = Message.receive(channel);
      for (; reply.kind == Kind.OUTPUT; reply = Message.receive(channel)) {
        received += reply.body.length;
        write(sink, reply.body);
      }
      return conclude(reply);
    } catch (IOException workerIsGone) {
      ModelFailedException failure = postMortem();
      write(sink, shared.look().unsent(received));
      return Optional.of(failure);
    } finally {
      timing = false;
    }
  }

  private static Optional<ModelFailedException> conclude(Message reply) throws IOException {
    return switch (reply.kind) {
      case DONE -> Optional.empty();
      case FAILED -> Optional.of(reply.failure());
      case BAD_INPUT -> throw new InvalidModelException(reply.text());
      default -> throw new IllegalStateException("a job broke in its worker: " + reply.text());
    };
  }

  /** Kills a worker that is past a timeout, and says whether it lives. */
  private boolean patrol() {
    long now = System.nanoTime();
    if (timing && timeout.isEmpty() && now - lastLook > LOOK_NANOS) {
      lastLook = now;
      ByteBuffer table = shared.look().bytes;
      long calls = InstanceStatus.totalCalls(table);
      if (calls != lastCalls || InstanceStatus.running(table).isEmpty()) {
        lastCalls = calls;
        callStart = now;
      }
      if (exceeds(now - callStart, options.callTimeout())) {
        timeout = "it hung: a call did not return within " + seconds(options.callTimeout());
      } else if (exceeds(now - taskStart, options.taskTimeout())) {
        timeout = "it was not done within the timeout of " + seconds(options.taskTimeout());
      }
      if (!timeout.isEmpty()) {
        process.kill();
      }
    }
    return process.isAlive();
  }

  private ModelFailedException postMortem() {
    String reason = timeout.isEmpty() ? process.causeOfDeath() : timeout;
    abort();
    ByteBuffer table = shared.look().bytes;
    Optional<InstanceStatus> culprit =
        InstanceStatus.running(table).or(() -> InstanceStatus.first(table));
    List<String> log = new ArrayList<>(culprit.map(InstanceStatus::log).orElse(List.of()));
    List<String> logged = List.copyOf(log);
    process.printed.lines().stream()
        .filter(line -> logged.stream().noneMatch(line::endsWith))
        .forEach(log::add);
    return new ModelFailedException(
        culprit.map(InstanceStatus::name).orElse("the worker"),
        culprit.map(InstanceStatus::time).orElse(Double.NaN),
        reason,
        log);
  }

  private static void write(OutputStream sink, byte[] bytes) {
    try {
      sink.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean exceeds(long nanos, Duration limit) {
    return Duration.ofNanos(nanos).compareTo(limit) > 0;
  }

  private static String seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
  }
}
