package org.ngrcfmi.export;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.ngrcfmi.export.internal.ModelicaText;

/**
 * A plant as Modelica source.
 *
 * @param model its full name
 * @param classes the text of each top-level class that the user wrote, by name
 * @param resources the files that those classes use, by their path below their package
 * @param libraries the version of each other top-level class that it needs, or empty text
 */
public record ModelicaSource(
    String model,
    Map<String, String> classes,
    Map<String, Path> resources,
    Map<String, String> libraries) {
  public ModelicaSource {
    classes = Collections.unmodifiableMap(new TreeMap<>(classes));
    resources = Collections.unmodifiableMap(new TreeMap<>(resources));
    libraries = Collections.unmodifiableMap(new TreeMap<>(libraries));
  }

  /** Whether it is identifiers joined by dots, as a class's name is. */
  public static boolean isName(String text) {
    return ModelicaText.isName(text);
  }

  /** Any text as a Modelica string literal. */
  public static String literal(String text) {
    return ModelicaText.string(text);
  }
}
