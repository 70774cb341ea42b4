package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.ngrcfmi.data.AtomicFile;

/** Keeps the FMUs that were compiled last. If its folder cannot be written, it keeps nothing. */
record FmuCache(Path folder) {
  private static final int KEPT = 100;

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

  /** Copies the FMU of this key to {@code target}. Processes that ask at once share one build. */
  void provide(String key, Path target, Build build) throws IOException {
    String name = HexFormat.of().formatHex(sha256().digest(key.getBytes(UTF_8)));
    folder.toFile().mkdirs();
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      copy(build.make(), target);
      return;
    }
    Path kept = folder.resolve(name + ".fmu");
    synchronized (FmuCache.class) {
      // Keys that start alike share a lock, so that the locks stay few.
      Path lock = folder.resolve(name.charAt(0) + ".lock");
      try (FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        if (!isWhole(kept)) {
          copy(build.make(), kept);
        }
        kept.toFile().setLastModified(System.currentTimeMillis());
        copy(kept, target);
      }
    }
    Stream.of(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .filter(file -> file.getName().matches("\\p{XDigit}{64}\\.fmu"))
        .map(file -> Map.entry(file, -file.lastModified()))
        .sorted(Map.Entry.comparingByValue())
        .skip(KEPT)
        .forEach(old -> old.getKey().delete());
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  private static boolean isWhole(Path fmu) {
    try (var zip = new ZipFile(fmu.toFile())) {
      return zip.getEntry("modelDescription.xml") != null;
    } catch (IOException e) {
      return false;
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    AtomicFile.write(to, out -> Files.copy(from, out));
  }
}
