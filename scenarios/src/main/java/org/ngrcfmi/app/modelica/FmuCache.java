package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.data.AtomicFile;

/** Keeps the FMUs that were compiled last. If its folder cannot be written, it keeps nothing. */
record FmuCache(Path folder) {
  private static final int KEPT = 100;

  /** Enough to show damage, and short enough for the paths of Windows. */
  private static final int CONTENT_DIGITS = 16;

  /** Sums up all that a build reads. Empty if that is not known, and then nothing is kept. */
  @FunctionalInterface
  interface Key {
    Optional<String> compute() throws IOException;
  }

  /** Makes an FMU, and says where it is. */
  @FunctionalInterface
  interface Build {
    Path make() throws IOException;
  }

  /** In {@code NGRC_CACHE}, or else in the user's cache folder. */
  static FmuCache ofUser() {
    Map<String, String> environment = System.getenv();
    String own = environment.getOrDefault("NGRC_CACHE", "");
    String general = environment.getOrDefault("XDG_CACHE_HOME", "");
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    Path folder =
        !own.isBlank()
            ? Path.of(own)
            : !general.isBlank() ? Path.of(general, "ngrc") : Path.of(home, ".cache", "ngrc");
    return new FmuCache(folder.resolve("fmus"));
  }

  /**
   * Copies the FMU of this key to {@code target}. Processes that ask at once share one build. One
   * is kept only if its key is the same afterwards, since a file may change while it is compiled.
   */
  void provide(Key key, Path target, Build build) throws IOException {
    Optional<String> before = key.compute();
    folder.toFile().mkdirs();
    if (before.isEmpty() || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      copy(build.make(), target);
      return;
    }
    String name = HexFormat.of().formatHex(sha256().digest(before.get().getBytes(UTF_8)));
    synchronized (FmuCache.class) {
      // Keys that start alike share a lock, so that the locks stay few.
      Path lock = folder.resolve(name.charAt(0) + ".lock");
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        if (!fetch(name, target)) {
          copy(build.make(), target);
          if (key.compute().equals(before)) {
            keep(name, target);
          }
        }
      }
    }
    entries()
        .map(file -> Map.entry(file, -file.lastModified()))
        .sorted(Map.Entry.comparingByValue())
        .skip(KEPT)
        .forEach(old -> old.getKey().delete());
  }

  static String digest(Path file) throws IOException {
    try (var content = new DigestInputStream(Files.newInputStream(file), sha256())) {
      content.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(content.getMessageDigest().digest());
    }
  }

  /** Says whether there was a sound entry. A damaged one is deleted. */
  private boolean fetch(String name, Path target) throws IOException {
    for (File entry : entries().filter(file -> file.getName().startsWith(name)).toList()) {
      if (isSound(name, entry.toPath())) {
        entry.setLastModified(System.currentTimeMillis());
        copy(entry.toPath(), target);
        return true;
      }
      entry.delete();
    }
    return false;
  }

  private void keep(String name, Path fmu) {
    try {
      copy(fmu, entry(name, fmu));
    } catch (IOException e) {
      // The cache's disk may be full, and the run needs only its own copy.
    }
  }

  private boolean isSound(String name, Path kept) {
    try {
      return kept.equals(entry(name, kept));
    } catch (IOException e) {
      return false;
    }
  }

  /** An entry is named after its key and its content, so that any damage shows. */
  private Path entry(String name, Path content) throws IOException {
    return folder.resolve(name + "-" + digest(content).substring(0, CONTENT_DIGITS) + ".fmu");
  }

  private Stream<File> entries() {
    return Stream.of(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .filter(file -> file.getName().matches("\\p{XDigit}{64}(-\\p{XDigit}+)?\\.fmu"));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    AtomicFile.write(to, out -> Files.copy(from, out));
  }
}
