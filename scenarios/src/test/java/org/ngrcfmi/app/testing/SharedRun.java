package org.ngrcfmi.app.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.ngrcfmi.data.Scratch;

/** One run of the main job for all tests. They read its folder, and copy it to change anything. */
public final class SharedRun {
  private static Path folder;
  private static Cli result;
  private static Path reactor;

  private SharedRun() {}

  public static synchronized Path folder() {
    if (folder == null) {
      try {
        Path made = Scratch.create().folder().resolve("power-system");
        result = Cli.run("run", "power-system", "--out", made).expect(0);
        folder = made;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return folder;
  }

  /** The same for the shipped set-point scenario. */
  public static synchronized Path reactor() throws IOException {
    if (reactor == null) {
      Path made = Scratch.create().folder().resolve("reactor");
      Cli.run("run", "reactor", "--out", made).expect(0);
      reactor = made;
    }
    return reactor;
  }

  public static synchronized Cli result() {
    folder();
    return result;
  }
}
