package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ngrcfmi.data.TextFile;

/**
 * All that a build may read of one top-level Modelica class: its source, its Resources folder, and
 * whatever a string of the source names. A string may be only the start of a name, so it stands for
 * every file and folder that starts so.
 */
final class SourceFiles {
  /**
   * A comment or a quoted name, which may hold quotes; or a string, after any plus that joins it.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*+|/\\*(?s:.*?)\\*/|'(?:[^'\\\\]++|\\\\.)*+'|(\\+\\s*+)?+\"((?s:[^\"\\\\]++|\\\\.)*+)\"");

  private static final Pattern INCLUDE = Pattern.compile("#\\s*+include\\s*+[\"<]([^\">\\n]++)");
  private static final Pattern FILE_URI =
      Pattern.compile("(?i)file:(?://localhost|//)?+(?:/(?=[a-z]:))?+(.*)");
  private static final Pattern C_FILE = Pattern.compile("(?i).*\\.(c|h|cc|cpp|hpp|inc)");

  /** No longer string is a file's name. */
  private static final int MAX_NAME = 4096;

  /**
   * A folder that a string names may be anything. Past these sizes, building is the quicker way.
   */
  private static final int MAX_NAMED_ENTRIES = 20_000;

  private static final long MAX_NAMED_BYTES = 1L << 30;

  private final Path top;
  private final Path folder;
  private final Map<String, Path> tops;
  private final Set<Path> files = new TreeSet<>();

  /** Those that the FMU may go on to read where they are. */
  private final Set<Path> named = new HashSet<>();

  private final Set<Path> walked = new HashSet<>();
  private final Set<String> includes = new LinkedHashSet<>();
  private int folders;
  private long namedBytes;
  private boolean complete = true;

  /** {@code tops} has the file of each class that is loaded, by name, and {@code top} is one. */
  SourceFiles(Path top, Map<String, Path> tops) throws IOException {
    this.top = top;
    this.tops = tops;
    folder = folderOf(top);
    List<Path> sources = ModelicaFile.stored(top).equals(top) ? List.of(top) : sources(folder);
    files.addAll(sources);
    addTree(folder.resolve("Resources"), false);
    for (Path source : sources) {
      Matcher token = TOKEN.matcher(text(source));
      while (token.find()) {
        if (token.group(2) != null) {
          addNamed(unescaped(token.group(2)), token.group(1) != null, folderOf(source));
        }
      }
    }
    addIncludes();
  }

  /**
   * Changes whenever one of the files does. Moving all changes it only if the source names some.
   * Empty if not all could be found or read.
   */
  Optional<String> digest() {
    var listing = new StringBuilder();
    try {
      for (Path file : complete ? files : Set.<Path>of()) {
        boolean movable = file.startsWith(folder) && !named.contains(file);
        listing.append(file.equals(top) ? "" : movable ? folder.relativize(file) : file);
        listing.append('\0').append(FmuCache.digest(file));
      }
    } catch (IOException e) {
      return Optional.empty();
    }
    return complete ? Optional.of(listing.toString()) : Optional.empty();
  }

  /** Whether they are all known, and together no larger than this. */
  boolean fitIn(long bytes) {
    return complete && files.stream().mapToLong(file -> file.toFile().length()).sum() <= bytes;
  }

  /** Those below its folder that are no source, by their path from there. */
  Map<String, Path> resources() {
    return files.stream()
        .filter(file -> file.startsWith(folder) && !ModelicaFile.isModelica(file))
        .collect(Collectors.toMap(this::pathOf, file -> file));
  }

  /** The way from its folder to that of a URI's class: empty, or ending in a slash. */
  String pathOf(ModelicaUri uri) {
    String path = pathOf(uri.classFolder(folder));
    return path.isEmpty() ? "" : path + "/";
  }

  private String pathOf(Path file) {
    return folder.relativize(file).toString().replace(File.separatorChar, '/');
  }

  /** {@code joined} says that the string goes on from another, so that it starts no path. */
  private void addNamed(String string, boolean joined, Path beside) {
    INCLUDE.matcher(string).results().forEach(include -> includes.add(include.group(1)));
    if (string.isEmpty() || string.length() > MAX_NAME || string.contains("\n")) {
      return;
    }
    Optional<ModelicaUri> uri = ModelicaUri.parse(string);
    Matcher fileUri = FILE_URI.matcher(string);
    if (uri.isPresent()) {
      addUri(uri.get());
    } else if (fileUri.matches()) {
      addAbsolute(ModelicaUri.decoded(fileUri.group(1)));
    } else if (new File(string).isAbsolute() && !joined) {
      addAbsolute(string);
    } else {
      Stream.of(folder, beside)
          .map(base -> new File(base.toFile(), string))
          .filter(File::isFile)
          .forEach(file -> addTree(file.toPath().normalize(), true));
    }
  }

  /** Where the class is yet to be joined on, it may be any. */
  private void addUri(ModelicaUri uri) {
    tops.forEach(
        (name, file) -> {
          if (name.equalsIgnoreCase(uri.top()) || (uri.top().isEmpty() && uri.path().isEmpty())) {
            addStartingWith(uri.classFolder(folderOf(file)), ModelicaUri.decoded(uri.path()));
          }
        });
  }

  /** A lone slash is a separator, and "/s" a unit. */
  private void addAbsolute(String path) {
    File parent = new File(path + "_").getParentFile();
    if (parent != null && parent.isAbsolute() && parent.getParent() != null) {
      addStartingWith(parent, path.replaceFirst(".*[/\\\\]", ""));
    } else if (new File(path).isAbsolute() && new File(path).isFile()) {
      addTree(Path.of(path), true);
    }
  }

  private void addStartingWith(Path base, String path) {
    int name = path.lastIndexOf('/') + 1;
    addStartingWith(new File(base.toFile(), path.substring(0, name)), path.substring(name));
  }

  private void addStartingWith(File parent, String start) {
    for (File entry : requireNonNullElse(parent.listFiles(), new File[0])) {
      if (entry.getName().regionMatches(true, 0, start, 0, start.length())) {
        addTree(entry.toPath().normalize(), true);
      }
    }
  }

  /** Follows links. One that leads in a circle ends at the limit of entries. */
  private void addTree(Path path, boolean isNamed) {
    if (!complete || String.valueOf(path.getFileName()).matches("\\.git|\\.ngrc-.*")) {
      return;
    }
    if (Files.isRegularFile(path)) {
      boolean isNew = files.add(path);
      namedBytes += isNew && isNamed ? path.toFile().length() : 0;
      if (isNamed && !isCode(path)) {
        named.add(path);
      }
    } else if (Files.isDirectory(path) && (!isNamed || walked.add(path))) {
      folders++;
      File[] entries = path.toFile().listFiles();
      complete = entries != null;
      Stream.of(requireNonNullElse(entries, new File[0]))
          .forEach(entry -> addTree(entry.toPath(), isNamed));
    }
    complete &= named.size() + folders <= MAX_NAMED_ENTRIES && namedBytes <= MAX_NAMED_BYTES;
  }

  /** The headers that C code in strings includes, and those that they include in turn. */
  private void addIncludes() throws IOException {
    Set<Path> bases = new TreeSet<>(List.of(folder, folder.resolve("Resources/Include")));
    Set<Path> read = new HashSet<>();
    for (int known = -1; known < files.size(); ) {
      known = files.size();
      for (Path file : files) {
        if (isCode(file) && read.add(file)) {
          bases.add(folderOf(file));
          INCLUDE.matcher(text(file)).results().forEach(include -> includes.add(include.group(1)));
        }
      }
      for (String include : includes) {
        bases.forEach(base -> addInclude(base, include));
      }
    }
  }

  private void addInclude(Path base, String name) {
    try {
      Path file = base.resolve(name).normalize();
      if (Files.isRegularFile(file)) {
        files.add(file);
      }
    } catch (InvalidPathException e) {
      // Then the compiler finds no such file either.
    }
  }

  private static boolean isCode(Path file) {
    return C_FILE.matcher(String.valueOf(file.getFileName())).matches();
  }

  private static String unescaped(String string) {
    return string.indexOf('\\') < 0 ? string : string.replaceAll("\\\\([\"'\\\\])", "$1");
  }

  /** Only the file that is loaded may be in another encoding. */
  private String text(Path file) throws IOException {
    return file.equals(top) ? TextFile.read(file) : new String(Files.readAllBytes(file), UTF_8);
  }

  private static Path folderOf(Path file) {
    return requireNonNull(file.getParent());
  }

  private static List<Path> sources(Path packageFolder) throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> entries = Files.list(packageFolder)) {
      for (Path entry : entries.filter(ModelicaFile::isModelica).toList()) {
        sources.addAll(Files.isDirectory(entry) ? sources(entry) : List.of(entry));
      }
    }
    return sources;
  }
}
