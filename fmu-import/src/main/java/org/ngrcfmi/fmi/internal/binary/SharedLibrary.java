package org.ngrcfmi.fmi.internal.binary;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ngrcfmi.cosim.InvalidModelException;

/** A loaded FMU binary. Functions are looked up when they are needed, as FMUs omit some. */
public final class SharedLibrary {
  /**
   * RTLD_LAZY | RTLD_LOCAL: JNA's default is global, which lets two FMUs call each other's code.
   */
  private static final Map<String, ?> OPTIONS =
      Platform.isWindows()
          ? Map.of()
          : Map.of(Library.OPTION_OPEN_FLAGS, Platform.isMac() ? 1 | 4 : 1);

  private static final Pattern MISSING =
      Pattern.compile("(?m)^(\\S+): cannot open shared object file|Library not loaded: (\\S+)");
  private static final int MAX_DEPENDENCIES = 64;
  private static final int MAX_IMPORT_DEPTH = 3;

  private final Path file;
  private final Deque<NativeLibrary> loaded = new ArrayDeque<>();
  private final NativeLibrary library;

  private SharedLibrary(Path file, String fmu) {
    this.file = file;
    try {
      library = loadWithSiblings(file, fmu, 0);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static SharedLibrary load(Path file, String fmu) {
    return new SharedLibrary(file, fmu);
  }

  Path file() {
    return file;
  }

  public Optional<Function> find(String name) {
    try {
      return Optional.of(library.getFunction(name));
    } catch (UnsatisfiedLinkError absent) {
      return Optional.empty();
    }
  }

  void close() {
    while (!loaded.isEmpty()) {
      loaded.pop().close();
    }
  }

  /** The system does not look beside a library for those it needs, so they are loaded first. */
  private NativeLibrary loadWithSiblings(Path path, String fmu, int depth) {
    String tried = "";
    while (true) {
      try {
        NativeLibrary opened = NativeLibrary.getInstance(path.toString(), OPTIONS);
        loaded.push(opened);
        return opened;
      } catch (UnsatisfiedLinkError e) {
        String missing = missingLibrary(e, path, fmu);
        Path sibling = path.resolveSibling(missing);
        if (missing.equals(tried)
            || missing.contains("/")
            || depth > MAX_DEPENDENCIES
            || !Files.isRegularFile(sibling)) {
          throw new InvalidModelException(
              fmu + " needs the shared library " + missing + ", which is not installed", e);
        }
        loadWithSiblings(sibling, fmu, depth + 1);
        tried = missing;
      }
    }
  }

  private static String missingLibrary(UnsatisfiedLinkError error, Path path, String fmu) {
    String message = String.valueOf(error.getMessage());
    Matcher missing = MISSING.matcher(message);
    if (missing.find() && !missing.group().contains(path.toString())) {
      return missing.group(1) != null ? missing.group(1) : missing.group(2);
    }
    Optional<String> absent = Platform.isWindows() ? absentImport(path, 0) : Optional.empty();
    if (absent.isPresent()) {
      return absent.get();
    }
    // JNA's first line only repeats the path; the second is the system's reason.
    String reason =
        message.lines().skip(1).findFirst().orElse(message).replace(path.getParent() + "/", "");
    throw new InvalidModelException("the binary of " + fmu + " cannot be loaded: " + reason, error);
  }

  /** The first library that Windows cannot find, of those that a DLL and its siblings import. */
  private static Optional<String> absentImport(Path dll, int depth) {
    try {
      for (String name : DllImports.of(Files.readAllBytes(dll))) {
        Path sibling = dll.resolveSibling(name);
        if (!Files.isRegularFile(sibling)) {
          if (!isInstalled(name)) {
            return Optional.of(name);
          }
        } else if (depth < MAX_IMPORT_DEPTH) {
          Optional<String> absent = absentImport(sibling, depth + 1);
          if (absent.isPresent()) {
            return absent;
          }
        }
      }
      return Optional.empty();
    } catch (IOException | InvalidPathException unreadable) {
      return Optional.empty();
    }
  }

  private static boolean isInstalled(String name) {
    try {
      // Not closed: JNA shares the handles of system libraries, such as the C runtime's.
      NativeLibrary.getInstance(name);
      return true;
    } catch (UnsatisfiedLinkError absent) {
      return false;
    }
  }
}
