package org.ngrcfmi.app.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.ngrcfmi.data.Scratch;

/**
 * One run of each main job for all tests. They read its folder, and copy it to change anything. The
 * test processes of one build share it, and whichever needs it first makes it.
 */
public final class SharedRun {
  private static final Path RUNS = Path.of("target", "shared-runs").toAbsolutePath();
  private static final String BUILD =
      System.getProperty("ngrc.build", UUID.randomUUID().toString());

  private SharedRun() {}

  public static Path folder() {
    return made("power-system");
  }

  /** The same for the shipped set-point scenario. */
  public static Path reactor() {
    return made("reactor");
  }

  /** The same for the shipped band at least cost. */
  public static Path house() {
    return made("house");
  }

  /** What the run of {@link #folder} printed. */
  public static Cli result() {
    try {
      return new Cli(
          0,
          Files.readString(Path.of(folder() + ".out")),
          Files.readString(Path.of(folder() + ".err")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static synchronized Path made(String scenario) {
    Path folder = RUNS.resolve(scenario);
    Path stamp = Path.of(folder + ".build");
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(RUNS).resolve(scenario + ".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      if (!Files.exists(stamp) || !Files.readString(stamp).equals(BUILD)) {
        Scratch.remove(folder);
        Cli result = Cli.run("run", scenario, "--out", folder).expect(0);
        Files.writeString(Path.of(folder + ".out"), result.out());
        Files.writeString(Path.of(folder + ".err"), result.err());
        Files.writeString(stamp, BUILD);
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
