package org.ngrcfmi.app.cli;

import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Option;

/** How many worker processes a command uses. */
final class ThreadsOption {
  private static final int MAX_WORKERS = 256;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many plants run at once. Default: one for each processor, up to 16.")
  private int workers = Math.min(16, Runtime.getRuntime().availableProcessors());

  int workers() {
    if (workers < 1 || workers > MAX_WORKERS) {
      throw new InvalidInputException("--threads must be from 1 to 256, not " + workers);
    }
    return workers;
  }
}
