package org.ngrcfmi.worker;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.worker.Message.Kind;
import org.ngrcfmi.worker.Worker.Assignment;

/**
 * Worker JVMs that run one job after another. A worker that dies or hangs fails its task and is
 * replaced. Workers and their files go when the pool is closed or this process ends in any way.
 *
 * <p>Bad input found in a worker ends the job with {@link InvalidModelException}, and a fault in
 * the job's own code with {@link IllegalStateException}. Either closes the pool.
 */
public final class WorkerPool implements AutoCloseable {
  /** How many results per worker may wait for an earlier, slower task. */
  private static final int LOOK_AHEAD = 16;

  private static final Set<WorkerPool> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(WorkerPool::abandon)));
  }

  private final WorkerOptions options;
  private final ExecutorService threads;

  private final Set<Worker> all = new HashSet<>();
  private final Deque<Worker> idle = new ArrayDeque<>();
  private boolean closed;
  private volatile boolean exiting;

  /** Starts the workers without waiting for them, so make the pool early. */
  public WorkerPool(WorkerOptions options) {
    this.options = options;
    threads = Executors.newFixedThreadPool(options.workers());
    OPEN.add(this);
    for (int i = 0; i < options.workers(); i++) {
      giveBack(start());
    }
  }

  /** Runs the tasks and hands over each result on the calling thread, in the order given. */
  public void run(
      Class<? extends Job> job, byte[] configuration, int[] tasks, Consumer<TaskResult> results) {
    Assignment assignment = assignment(job, configuration);
    Deque<Future<TaskResult>> pending = new ArrayDeque<>();
    try {
      for (int task : tasks) {
        if (pending.size() == LOOK_AHEAD * options.workers()) {
          results.accept(await(pending.removeFirst()));
        }
        pending.addLast(threads.submit(() -> collect(assignment, task)));
      }
      while (!pending.isEmpty()) {
        results.accept(await(pending.removeFirst()));
      }
      endJob();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /**
   * Runs one task whose output is too large to hold, and returns its failure if there is one.
   *
   * @throws UncheckedIOException if {@code sink} cannot be written
   */
  public Optional<ModelFailedException> stream(
      Class<? extends Job> job, byte[] configuration, int task, OutputStream sink) {
    try {
      Assignment assignment = assignment(job, configuration);
      Optional<ModelFailedException> failure =
          await(threads.submit(() -> execute(assignment, task, sink)));
      endJob();
      return failure;
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    stopWorkers();
    threads.shutdown();
    OPEN.remove(this);
  }

  private static Assignment assignment(Class<? extends Job> job, byte[] configuration) {
    return new Assignment(
        Message.of(Kind.JOB_CLASS, job.getName()), new Message(Kind.CONFIGURATION, configuration));
  }

  private TaskResult collect(Assignment assignment, int task) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Optional<ModelFailedException> failure = execute(assignment, task, bytes);
    return new TaskResult(task, bytes.toByteArray(), failure);
  }

  private Optional<ModelFailedException> execute(Assignment job, int task, OutputStream sink) {
    Worker worker = borrow();
    try {
      return worker.run(job, task, sink);
    } catch (RuntimeException e) {
      worker.abort();
      throw e;
    } finally {
      giveBack(worker);
    }
  }

  private <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      waitIfExiting();
    }
  }

  private void endJob() {
    List<Worker> workers;
    synchronized (this) {
      workers = List.copyOf(idle);
    }
    workers.forEach(Worker::endJob);
  }

  private synchronized Worker borrow() {
    while (!idle.isEmpty()) {
      Worker worker = idle.removeFirst();
      if (worker.isUsable()) {
        return worker;
      }
      discard(worker);
    }
    return start();
  }

  private synchronized void giveBack(Worker worker) {
    if (worker.isUsable()) {
      idle.addLast(worker);
    } else {
      discard(worker);
    }
  }

  private synchronized void discard(Worker worker) {
    all.remove(worker);
    worker.close();
  }

  private synchronized Worker start() {
    if (closed) {
      throw new CancellationException("the pool is closed");
    }
    try {
      Worker worker = new Worker(options);
      all.add(worker);
      return worker;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot start a worker: " + e.getMessage(), e);
    }
  }

  /** Busy workers are closed by the threads that use them, which see them die. */
  private synchronized void stopWorkers() {
    closed = true;
    all.forEach(Worker::abort);
    idle.forEach(this::discard);
    idle.clear();
  }

  private void abandon() {
    exiting = true;
    stopWorkers();
  }

  /** After Ctrl-C the JVM is about to halt, and killed workers are not failures to report. */
  private void waitIfExiting() {
    while (exiting) {
      LockSupport.park();
    }
  }
}
