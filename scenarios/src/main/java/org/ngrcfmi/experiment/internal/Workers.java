package org.ngrcfmi.experiment.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.worker.Job;
import org.ngrcfmi.worker.TaskResult;
import org.ngrcfmi.worker.WorkerOptions;
import org.ngrcfmi.worker.WorkerPool;

/** The one pool of worker processes. It starts when it is first needed, and serves every batch. */
public final class Workers implements AutoCloseable {
  private static final int LEAST_MEGABYTES = 256;

  /** The worker's side of any {@link Work}. */
  static final class Runner implements Job {
    private final Models models = new Models();
    private final Job tasks;

    Runner(byte[] configuration) {
      tasks = Wire.read(configuration, Work.class).start(models);
    }

    @Override
    public void run(int task, OutputStream result) throws IOException {
      tasks.run(task, result);
    }

    @Override
    public void close() {
      models.close();
    }
  }

  private WorkerOptions options;
  private @Nullable WorkerPool pool;

  public Workers(int count) {
    options = WorkerOptions.of(count).withHeapMegabytes(LEAST_MEGABYTES);
  }

  /** For the workers that start from now on; see {@link WorkerOptions#brief}. */
  public synchronized void setBrief(boolean brief) {
    options = options.withBrief(brief);
  }

  /**
   * Starts workers that suit a plant, unless they are there. It does not wait for them.
   *
   * @param timeout seconds that one call into the plant may take
   */
  public synchronized WorkerPool start(double timeout, int megabytes) {
    Duration asked = Duration.ofMillis((long) Math.min(1e12, 1000 * timeout) + 1);
    if (pool == null
        || !asked.equals(options.callTimeout())
        || megabytes > options.heapMegabytes()) {
      close();
      options =
          options.withCallTimeout(asked).withHeapMegabytes(Math.max(LEAST_MEGABYTES, megabytes));
      pool = new WorkerPool(options);
    }
    return pool;
  }

  /** Hands over each task's result on the calling thread, in the order given. */
  public synchronized void run(
      Work work, int[] tasks, double timeout, int megabytes, Consumer<TaskResult> results) {
    start(timeout, megabytes).run(Runner.class, Wire.bytes(work), tasks, results);
  }

  /** Runs one task whose output is too large to hold. */
  public synchronized void stream(Work work, int task, double timeout, OutputStream sink) {
    start(timeout, 0).stream(Runner.class, Wire.bytes(work), task, sink);
  }

  @Override
  public synchronized void close() {
    if (pool != null) {
      pool.close();
      pool = null;
    }
  }
}
