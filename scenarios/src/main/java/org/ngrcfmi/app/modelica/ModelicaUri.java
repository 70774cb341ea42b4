package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A URI such as {@code modelica://Plants.Data/table.txt}, or the start of one.
 *
 * @param classes the parts of the class's name
 * @param path what follows it, as written
 */
record ModelicaUri(List<String> classes, String path) {
  /** The standard has one slash, tools mostly two, and the scheme's letters may be of any case. */
  static final String HEAD = "(?i:modelica):/++([\\w.%'-]*+)";

  private static final Pattern WHOLE = Pattern.compile(HEAD + "/?+(.*)");

  static Optional<ModelicaUri> parse(String text) {
    Matcher uri = WHOLE.matcher(text);
    return uri.matches() ? Optional.of(of(uri, uri.group(2))) : Optional.empty();
  }

  /** {@code head} is a match of {@link #HEAD}. */
  static ModelicaUri of(MatchResult head, String path) {
    return new ModelicaUri(List.of(decoded(head.group(1)).split("\\.", -1)), path);
  }

  /** Text that is no valid escape stays as it is. */
  static String decoded(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  String top() {
    return classes.get(0);
  }

  /** The class's folder, or that of the nearest package around it which has one. */
  Path classFolder(Path topFolder) {
    Path folder = topFolder;
    for (String name : classes.subList(1, classes.size())) {
      File inner = new File(folder.toFile(), name);
      if (!inner.isDirectory()) {
        break;
      }
      folder = inner.toPath();
    }
    return folder;
  }
}
