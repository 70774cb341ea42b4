package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;

/** Makes a folder one run's own. The system ends the lock with its process, even a killed one. */
final class FolderLock {
  private static final String FILE = ".ngrc-lock";

  /** A second channel on a file would end this process's lock on it when it is closed. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private @Nullable FileChannel channel;
  private boolean exclusive = true;

  /** Refuses a folder that another run holds. */
  FolderLock(Path folder) throws IOException {
    file = folder.toRealPath().resolve(FILE);
    if (!HELD.add(file)) {
      throw inUse(folder);
    }
    try {
      while (channel == null) {
        channel = tryToLock(folder);
      }
    } finally {
      if (channel == null) {
        HELD.remove(file);
      }
    }
  }

  /** False on a file system without locks, where another run may be at work unseen. */
  boolean isExclusive() {
    return exclusive;
  }

  synchronized void release() {
    if (channel != null) {
      file.toFile().delete();
      try {
        channel.close();
      } catch (IOException e) {
        // Nothing was written, and the lock ends with the process at the latest.
      }
      channel = null;
      HELD.remove(file);
    }
  }

  /**
   * Null if the last holder deleted the file meanwhile, so that a lock on it would guard nothing.
   */
  private @Nullable FileChannel tryToLock(Path folder) throws IOException {
    try {
      Files.createFile(file);
    } catch (FileAlreadyExistsException e) {
      // It is a live run's or a killed one's, and only the lock tells which.
    }
    FileChannel opened = null;
    boolean locked = false;
    try {
      Object before = identity();
      opened = FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
      if (isHeldElsewhere(opened)) {
        throw inUse(folder);
      }
      locked = Objects.equals(before, identity());
      return locked ? opened : null;
    } catch (NoSuchFileException deleted) {
      return null;
    } finally {
      if (opened != null && !locked) {
        opened.close();
      }
    }
  }

  private boolean isHeldElsewhere(FileChannel opened) {
    try {
      return opened.tryLock() == null;
    } catch (IOException unsupported) {
      exclusive = false;
      return false;
    }
  }

  private @Nullable Object identity() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
        .fileKey();
  }

  private static InvalidInputException inUse(Path folder) {
    return new InvalidInputException(
        folder + " is in use by another run; wait until that ends, or choose another --out");
  }
}
