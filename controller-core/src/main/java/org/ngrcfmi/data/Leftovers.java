package org.ngrcfmi.data;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names temporary files after their process, so that a later one can clear what a killed one left.
 */
final class Leftovers {
  /**
   * A process number means something only on one host and in one container, and others may share
   * the folder.
   */
  private static final String PLACE = "%08x".formatted(place().hashCode());

  private static final Pattern NAME =
      Pattern.compile("\\.?ngrc-" + PLACE + "-(\\d{1,10})-[\\p{XDigit}-]+(\\.part|-gone)?");

  private Leftovers() {}

  /** The start of a name for this process. Digits must follow. */
  static String prefix() {
    return prefix(ProcessHandle.current().pid());
  }

  static String prefix(long pid) {
    return "ngrc-" + PLACE + "-" + pid + "-";
  }

  /** Removes what this user's ended processes have left beside {@code own}, which is this one's. */
  static void clearBeside(Path own) {
    Path folder = own.toAbsolutePath().resolveSibling("");
    for (String name : requireNonNullElse(folder.toFile().list(), new String[0])) {
      Matcher named = NAME.matcher(name);
      if (named.matches()
          && ProcessHandle.of(Long.parseLong(named.group(1))).isEmpty()
          && haveOneOwner(own, folder.resolve(name))) {
        Scratch.remove(folder.resolve(name));
      }
    }
  }

  private static boolean haveOneOwner(Path one, Path other) {
    try {
      return Files.getOwner(one).equals(Files.getOwner(other, LinkOption.NOFOLLOW_LINKS));
    } catch (IOException goneAlready) {
      return false;
    }
  }

  private static String place() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname"))
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      // The temporary folder of macOS has a name that differs between machines.
      return requireNonNullElse(System.getenv("COMPUTERNAME"), System.getenv("TMPDIR") + "");
    }
  }
}
