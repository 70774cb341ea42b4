package org.ngrcfmi.app.modelica;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives the files of several top-level classes their places in one package's Resources folder. */
final class CopiedResources {
  /** Where tools look for external code without being told. */
  private static final Pattern FOUND_UNNAMED = Pattern.compile("Resources/(Include|Library)/.*");

  /** A URI's class, where a path or the string's end follows. A link to a class has neither. */
  private static final Pattern URI = Pattern.compile(ModelicaUri.HEAD + "(?:/|(?=\"))");

  private final Map<String, Path> placed = new HashMap<>();

  /** Each class's files, and what stands before their paths. */
  private final Map<String, SourceFiles> classes = new HashMap<>();

  private final Map<String, String> prefixes = new HashMap<>();

  /** Files keep their paths if all are in Resources and none is in another's way. */
  void add(String name, SourceFiles files) {
    Map<String, Path> own = files.resources();
    boolean fit =
        own.entrySet().stream()
            .allMatch(
                file ->
                    file.getKey().startsWith("Resources/")
                        && placed
                            .getOrDefault(file.getKey(), file.getValue())
                            .equals(file.getValue()));
    String prefix = fit ? "" : "Resources/Classes/" + name.replaceAll("\\W", "_") + "/";
    own.forEach(
        (path, file) -> {
          placed.put(prefix + path, file);
          if (FOUND_UNNAMED.matcher(path).matches()) {
            placed.putIfAbsent(path, file);
          }
        });
    classes.put(name, files);
    prefixes.put(name, prefix);
  }

  /** By their paths below the package. */
  Map<String, Path> files() {
    return placed;
  }

  /** Source text in which each URI of these classes is {@code modelica://Top/} and such a path. */
  String redirected(String text) {
    return URI.matcher(text)
        .replaceAll(
            head -> {
              ModelicaUri uri = ModelicaUri.of(head, "");
              SourceFiles files = classes.get(uri.top());
              return Matcher.quoteReplacement(
                  files == null
                      ? head.group()
                      : "modelica://%s/%s%s"
                          .formatted(uri.top(), prefixes.get(uri.top()), files.pathOf(uri)));
            });
  }
}
