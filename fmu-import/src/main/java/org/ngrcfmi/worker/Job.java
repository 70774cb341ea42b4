package org.ngrcfmi.worker;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Work for a {@link WorkerPool}. The class must be on the class path and have a constructor that
 * takes the configuration as {@code byte[]}. Each worker builds it once and runs tasks on one
 * thread; a task's result should not depend on which tasks ran before it.
 *
 * <p>A {@link org.ngrcfmi.cosim.ModelFailedException} fails the task. An {@link
 * IllegalArgumentException} means bad input and ends the whole job.
 */
public interface Job extends AutoCloseable {
  /** Whatever is written to {@code result} reaches the caller, even if the worker then dies. */
  void run(int task, OutputStream result) throws IOException;

  @Override
  default void close() {}
}
