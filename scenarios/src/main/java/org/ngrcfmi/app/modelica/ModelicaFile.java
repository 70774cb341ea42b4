package org.ngrcfmi.app.modelica;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.TextFile;

/** A {@code .mo} file, which may be part of a package's folder. */
public record ModelicaFile(Path file) {
  private static final String PACKAGE = "package.mo";
  private static final Pattern WITHIN =
      Pattern.compile("\\A(?:\\s++|//[^\\n]*+|/\\*(?s:.*?)\\*/)*+within\\b([^;]*);");

  /** Whether a path is meant as Modelica source: a {@code .mo} file or a package's folder. */
  public static boolean isModelica(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).endsWith(".mo")
        || Files.isRegularFile(path.resolve(PACKAGE));
  }

  public static ModelicaFile of(Path path) {
    Path file = Files.isDirectory(path) ? path.resolve(PACKAGE) : path;
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(file + ": no such file");
    }
    return new ModelicaFile(file.toAbsolutePath().normalize());
  }

  /** The file's name without its ending, or the folder's for a package. */
  public String stem() {
    return String.valueOf(stored(file).getFileName()).replaceFirst("(?i)\\.mo$", "");
  }

  /** The file that a tool loads to get this one: the top package's, or this one itself. */
  Path top() throws IOException {
    Matcher within = WITHIN.matcher(TextFile.read(file));
    Path top = file;
    if (within.find() && !within.group(1).isBlank()) {
      for (int depth = within.group(1).split("\\.", -1).length; depth > 0; depth--) {
        top = stored(top).resolveSibling(PACKAGE);
      }
    }
    return Files.isRegularFile(top) ? top : file;
  }

  /** Its text without the within-clause. */
  String classes() throws IOException {
    return WITHIN.matcher(TextFile.read(file)).replaceFirst("").replace("\r\n", "\n");
  }

  /** The file or folder that holds the class which {@code file} defines. */
  static Path stored(Path file) {
    return file.endsWith(PACKAGE) ? requireNonNull(file.getParent()) : file;
  }
}
