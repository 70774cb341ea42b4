package org.ngrcfmi.worker;

import java.util.Optional;
import org.ngrcfmi.cosim.ModelFailedException;

/** What one task wrote, and whether it got to its end. */
public final class TaskResult {
  private final int task;
  private final byte[] bytes;
  private final Optional<ModelFailedException> failure;

  TaskResult(int task, byte[] bytes, Optional<ModelFailedException> failure) {
    this.task = task;
    this.bytes = bytes;
    this.failure = failure;
  }

  public int task() {
    return task;
  }

  /** After a failure, all that the task had written until then. The caller owns the array. */
  public byte[] bytes() {
    return bytes;
  }

  /** The model's error, crash, exit or hang. */
  public Optional<ModelFailedException> failure() {
    return failure;
  }
}
