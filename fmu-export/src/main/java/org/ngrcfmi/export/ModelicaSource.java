package org.ngrcfmi.export;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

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
}
