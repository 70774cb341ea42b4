package org.ngrcfmi.fmi.internal.binary;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.internal.Archive;

/** Finds, unpacks and loads an FMU's shared libraries, and keeps them while an instance lives. */
public final class Binaries {
  private static final String SYSTEM =
      Platform.isWindows() ? "win" : Platform.isMac() ? "darwin" : "linux";
  private static final String SUFFIX =
      Platform.isWindows() ? ".dll" : Platform.isMac() ? ".dylib" : ".so";

  /** The FMI 2.0 folder name, then the FMI 3 one, which tells processors apart. */
  private static final List<String> FOLDERS =
      List.of(
          SYSTEM + 8 * Native.POINTER_SIZE,
          Platform.ARCH.replace('-', '_') + "-" + (Platform.isWindows() ? "windows" : SYSTEM));

  private final Archive archive;
  private final String fmu;
  private final Map<String, SharedLibrary> shared = new HashMap<>();
  private @Nullable Scratch scratch;
  private @Nullable String resourceUri;
  private int copies;
  private int users;
  private boolean spoiled;
  private boolean closed;

  public Binaries(Archive archive, String fmu) {
    this.archive = archive;
    this.fmu = fmu;
  }

  public List<String> platforms() {
    return archive.names().stream()
        .filter(name -> name.matches("binaries/[^/]+/[^/]+\\.(so|dll|dylib)"))
        .map(name -> name.split("/", -1)[1])
        .distinct()
        .toList();
  }

  public boolean hasSources() {
    return archive.names().stream().anyMatch(name -> name.startsWith("sources/"));
  }

  /** The entry to load: the one named by the identifier, or else the only one that could be. */
  public String locate(String identifier) {
    for (String folder : Platform.isIntel() ? FOLDERS : List.of(FOLDERS.get(1), FOLDERS.get(0))) {
      String prefix = "binaries/" + folder + "/";
      if (archive.names().contains(prefix + identifier + SUFFIX)) {
        return prefix + identifier + SUFFIX;
      }
      List<String> libraries =
          archive.names().stream()
              .filter(name -> name.startsWith(prefix) && name.endsWith(SUFFIX))
              .filter(name -> name.indexOf('/', prefix.length()) < 0)
              .toList();
      if (!libraries.isEmpty()) {
        return choose(libraries, prefix, identifier);
      }
    }
    String has = platforms().isEmpty() ? "none" : String.join(", ", platforms());
    String sources = hasSources() ? " (it carries sources, which `fmpy compile` can build)" : "";
    throw new InvalidModelException(
        fmu + " has no binary for " + FOLDERS.get(0) + "; it has " + has + sources);
  }

  private String choose(List<String> libraries, String prefix, String identifier) {
    if (libraries.size() == 1) {
      return libraries.get(0);
    }
    return libraries.stream()
        .filter(
            name ->
                name.equalsIgnoreCase(prefix + identifier + SUFFIX)
                    || name.equalsIgnoreCase(prefix + "lib" + identifier + SUFFIX))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidModelException(
                    "%s has no %s%s, only %s"
                        .formatted(fmu, identifier, SUFFIX, String.join(", ", libraries))));
  }

  /** Loads an entry. A private copy has static variables of its own. */
  public synchronized SharedLibrary acquire(String entry, boolean privateCopy) {
    Path file = folder().resolve(entry);
    SharedLibrary library =
        privateCopy || spoiled
            ? loadCopy(file)
            : shared.computeIfAbsent(entry, unused -> SharedLibrary.load(file, fmu));
    users++;
    return library;
  }

  /** A fatal status corrupts all instances of a loaded binary, so later ones get fresh copies. */
  public synchronized void spoil() {
    spoiled = true;
  }

  public synchronized void release(SharedLibrary library) {
    if (!shared.containsValue(library)) {
      library.close();
      Scratch.remove(library.file());
    }
    users--;
    if (closed) {
      close();
    }
  }

  /** With three slashes and no final one, the form that every FMU takes. */
  public synchronized String resourceUri() {
    if (resourceUri == null) {
      resourceUri = folder().resolve("resources").toUri().toASCIIString().replaceFirst("/$", "");
    }
    return resourceUri;
  }

  /** With a final separator, as FMI 3 wants it. */
  public synchronized String resourcePath() {
    return folder().resolve("resources") + File.separator;
  }

  /** Takes effect when the last instance is gone. */
  public synchronized void close() {
    closed = true;
    if (users == 0) {
      shared.values().forEach(SharedLibrary::close);
      shared.clear();
      if (scratch != null) {
        scratch.close();
      }
      archive.close();
    }
  }

  private SharedLibrary loadCopy(Path file) {
    try {
      Path copy = file.resolveSibling("copy" + ++copies + "-" + file.getFileName());
      return SharedLibrary.load(Files.copy(file, copy), fmu);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path folder() {
    if (closed) {
      throw new IllegalStateException(fmu + " is closed");
    }
    if (scratch == null) {
      scratch = unpack();
    }
    return scratch.folder();
  }

  private Scratch unpack() {
    Scratch created;
    try {
      created = Scratch.create();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder: " + e.getMessage(), e);
    }
    try {
      archive.unpack(created.folder());
      created.folder().resolve("resources").toFile().mkdir();
      return created;
    } catch (RuntimeException e) {
      created.close();
      throw e;
    }
  }
}
