package org.ngrcfmi.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Writes a file so that readers see either its old content or all of the new. */
public final class AtomicFile {
  /** Listing a folder once is enough, however many files go into it. */
  private static final Set<Path> CLEARED = ConcurrentHashMap.newKeySet();

  private AtomicFile() {}

  /** Produces a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Creates missing parent folders, and replaces {@code file} only if {@code content} succeeds. */
  public static void write(Path file, Content content) throws IOException {
    Path target = file.toAbsolutePath();
    Path partial = target.resolveSibling("." + Leftovers.prefix() + UUID.randomUUID() + ".part");
    Path folder = partial.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    partial.toFile().deleteOnExit();
    try {
      try (OutputStream out = new BufferedOutputStream(new NamedOutput(partial, file), 1 << 16)) {
        if (CLEARED.add(partial.resolveSibling(""))) {
          Leftovers.clearBeside(partial);
        }
        content.writeTo(out);
      }
      try {
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw NamedOutput.failure(file, e);
      }
    } finally {
      partial.toFile().delete();
    }
  }

  /** Internal: as the other, for text in UTF-8. */
  public static void writeText(Path file, String text) throws IOException {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }
}
