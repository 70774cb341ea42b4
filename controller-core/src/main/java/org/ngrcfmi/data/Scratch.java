package org.ngrcfmi.data;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * A private temporary folder that is removed when it is closed or the JVM shuts down, or else by
 * the next process that makes one: after a kill, or on Windows if a library was loaded from it.
 */
public final class Scratch implements AutoCloseable {
  /** The system property by which a worker is told the folder that its parent will remove. */
  public static final String PARENT_PROPERTY = "ngrc.scratch";

  /** Many FMUs do not decode their resource URI, and a socket's path must be short. */
  private static final Pattern PLAIN = Pattern.compile("[\\w/\\\\:.~-]{1,60}");

  private static final Set<Scratch> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> List.copyOf(OPEN).forEach(Scratch::close)));
  }

  private final Path folder;

  private Scratch(Path folder) {
    this.folder = folder;
  }

  /** Uses {@code java.io.tmpdir}, or {@code /tmp} if that path is long or has unusual letters. */
  public static Scratch create() throws IOException {
    File usual = new File(System.getProperty("java.io.tmpdir")).getAbsoluteFile();
    File fallback = new File("/tmp");
    boolean awkward = !PLAIN.matcher(usual.getPath()).matches() && fallback.canWrite();
    String parent = System.getProperty(PARENT_PROPERTY, (awkward ? fallback : usual).getPath());
    Scratch scratch = new Scratch(Files.createTempDirectory(Path.of(parent), Leftovers.prefix()));
    OPEN.add(scratch);
    Leftovers.clearBeside(scratch.folder);
    return scratch;
  }

  public Path folder() {
    return folder;
  }

  @Override
  public void close() {
    remove(folder);
    OPEN.remove(this);
  }

  /** Removes as much of a tree as it can, without following links. */
  public static void remove(Path path) {
    File[] children = Files.isSymbolicLink(path) ? null : path.toFile().listFiles();
    if (children != null) {
      for (File child : children) {
        remove(child.toPath());
      }
    }
    path.toFile().delete();
  }
}
