package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Scratch;

/**
 * A folder that gets a set of files together or not at all. They are written to a hidden folder
 * inside it and moved into place at the end. Files of other names are never touched, and no second
 * set is begun meanwhile.
 */
public final class OutputFolder implements AutoCloseable {
  private static final String HIDDEN = ".ngrc-";
  private static final String DOOMED = "-gone";
  private static final String STAGING = Pattern.quote(HIDDEN) + "\\d+";

  private final Path folder;
  private final List<String> names;
  private final List<Path> created = new ArrayList<>();
  private final FolderLock lock;
  private final Path staging;
  private final Thread cleaner = new Thread(this::discard);

  /**
   * Makes the folder.
   *
   * @param names every file that may be written; the last one marks the set as whole. One that ends
   *     in a slash is a folder, whose files are added to those that are there
   * @param inputs files that must not be replaced, even by {@code force}
   */
  public OutputFolder(Path folder, List<String> names, boolean force, List<Path> inputs)
      throws IOException {
    this.folder = folder;
    this.names = names;
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InvalidInputException(folder + " is a file; --out takes a folder");
    }
    for (Path missing = folder.toAbsolutePath();
        missing != null && !Files.exists(missing);
        missing = missing.getParent()) {
      created.add(missing);
    }
    if (!created.isEmpty()) {
      Files.createDirectories(folder);
    }
    lock = new FolderLock(folder);
    try {
      for (String name : names) {
        if (!name.endsWith("/")) {
          requireReplaceable(folder.resolve(name), force, inputs);
        }
      }
      if (lock.isExclusive()) {
        clearKilledRuns();
      }
      staging = Files.createTempDirectory(folder, HIDDEN);
    } catch (IOException | RuntimeException e) {
      leave();
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(cleaner);
  }

  /** A message in which staged files have the names that they would have got. */
  public static String withFinalNames(String message) {
    return message.replaceAll(STAGING + "[/\\\\]", "");
  }

  private void clearKilledRuns() throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      entries
          .filter(entry -> ("" + entry.getFileName()).matches(STAGING + "(" + DOOMED + ")?"))
          .forEach(Scratch::remove);
    }
  }

  /** Refuses to replace a folder, an input, or without {@code force} any file. */
  public static void requireReplaceable(Path file, boolean force, List<Path> inputs)
      throws IOException {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(file + " is a folder, where a file is to be written");
    }
    for (Path input : inputs) {
      if (Files.exists(input) && Files.exists(file) && Files.isSameFile(input, file)) {
        throw new InvalidInputException(file + " is an input of this run; choose another --out");
      }
    }
    if (!force) {
      throw new InvalidInputException(
          file + " exists; choose another --out, or give --force to replace it");
    }
  }

  public Path path() {
    return folder;
  }

  /** Where the files are written until {@link #commit}. */
  public Path staging() {
    return staging;
  }

  /** Whether an earlier set of files is there. */
  public boolean holdsEarlierFiles() {
    return names.stream()
        .anyMatch(name -> !name.endsWith("/") && Files.exists(folder.resolve(name)));
  }

  /** Moves the staged files into place, and removes earlier ones that have no successor. */
  public synchronized void commit() throws IOException {
    Files.deleteIfExists(folder.resolve(names.get(names.size() - 1)));
    for (String name : names) {
      Path staged = staging.resolve(name);
      if (Files.exists(staged)) {
        try (Stream<Path> files = Files.walk(staged)) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            move(file, folder.resolve(staging.relativize(file)));
          }
        }
      } else if (!name.endsWith("/")) {
        Files.deleteIfExists(folder.resolve(name));
      }
    }
  }

  private static void move(Path file, Path target) throws IOException {
    Path parent = Objects.requireNonNull(target.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(cleaner);
    } catch (IllegalStateException exiting) {
      // The hook is running already, and does the same.
    }
  }

  private synchronized void discard() {
    // Under another name, the folder can take no more files from a thread that is still writing.
    Path doomed = Path.of(staging + DOOMED);
    Scratch.remove(staging.toFile().renameTo(doomed.toFile()) ? doomed : staging);
    leave();
  }

  private void leave() {
    lock.release();
    created.forEach(empty -> empty.toFile().delete());
  }
}
