package org.ngrcfmi.app.source;

/** Hears how far the work has come. Called from one thread at a time. */
public interface Progress {
  Progress SILENT = new Progress() {};

  /** A stage of {@code total} pieces begins, and the one before it is over. */
  default void begin(String stage, int total) {}

  /** One piece of the stage is done. */
  default void advance() {}

  default void warn(String message) {}
}
