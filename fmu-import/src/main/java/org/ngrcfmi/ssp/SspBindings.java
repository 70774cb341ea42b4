package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.ArrayText;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Conversion.NamedUnit;

/**
 * Turns parameter bindings into start values. A later one replaces an earlier, and an outer an
 * inner.
 */
final class SspBindings {
  private static final String SET_TYPE = "application/x-ssp-parameter-set";
  private static final String MAPPING_TYPE = "application/x-ssp-parameter-mapping";

  /** {@code rule} is the mapping's entry, or else the parameter. */
  private record Assignment(String name, XmlElement value, NamedUnit unit, XmlElement rule) {
    /** SSP 2.0 may put an array's values into elements. */
    String text() {
      List<XmlElement> parts = value.find("Value");
      return parts.isEmpty()
          ? value.required("value")
          : parts.stream().map(part -> part.required("value")).collect(Collectors.joining(" "));
    }
  }

  private final List<Assignment> assignments = new ArrayList<>();
  private final SspFiles files;
  private final Map<String, Unit> units;

  /** In {@code elements}, each system follows what it holds. */
  SspBindings(List<Element> elements, SspFiles files, Map<String, Unit> units) {
    this.files = files;
    this.units = units;
    for (Element owner : elements) {
      owner
          .xml()
          .find("ParameterBindings", "ParameterBinding")
          .forEach(binding -> read(binding, owner));
    }
  }

  /** The values as they are written, by full name. */
  Map<String, String> values() {
    Map<String, String> values = new HashMap<>();
    assignments.forEach(assignment -> values.put(assignment.name(), assignment.text()));
    return values;
  }

  /** What reaches a variable through a connection replaces what is bound to it directly. */
  void apply(Assembly assembly, SspConnections connections, Consumer<String> notes) {
    List<Assignment> ordered = new ArrayList<>(assignments);
    ordered.sort(Comparator.comparingInt(assignment -> connections.precedence(assignment.name())));
    for (Assignment assignment : ordered) {
      String name = assignment.name();
      if (assembly.has(name) || assembly.arrays.containsKey(name)) {
        if (!connections.isFed(name)) {
          bind(assembly, assignment, connections.unit(name));
        }
      } else if (connections.precedence(name) == 0) {
        // One parameter set may serve several systems, so this is no error.
        notes.accept(
            assignment.rule().place()
                + ": ignoring "
                + Names.unknown("parameter", name, assembly.names.keySet()));
      }
    }
  }

  private static void bind(Assembly assembly, Assignment assignment, NamedUnit unit) {
    Conversion conversion = Conversion.of(assignment.rule(), assignment.unit(), unit);
    List<String> elements = assembly.expand(assignment.name());
    List<String> values =
        assembly.has(assignment.name())
            ? List.of(assignment.text())
            : ArrayText.split(assignment.name(), assignment.text(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      assembly.start(elements.get(i), conversion.apply(values.get(i)));
    }
  }

  private void read(XmlElement binding, Element owner) {
    Map<String, List<XmlElement>> mapped = new HashMap<>();
    List<XmlElement> mappings = binding.find("ParameterMapping");
    for (XmlElement mapping : mappings) {
      for (XmlElement root :
          contents(
              mapping, owner, MAPPING_TYPE, mapping.find("ParameterMapping"), "ParameterMapping")) {
        root.find("MappingEntry")
            .forEach(
                entry ->
                    mapped
                        .computeIfAbsent(entry.required("source"), source -> new ArrayList<>())
                        .add(entry));
      }
    }
    for (XmlElement set :
        contents(binding, owner, SET_TYPE, binding.find("ParameterValues", "*"), "ParameterSet")) {
      Map<String, Unit> own = set.units("Units");
      for (XmlElement parameter : set.find("Parameters", "Parameter")) {
        String name = binding.attribute("prefix", "") + parameter.required("name");
        XmlElement value =
            parameter.children().stream()
                .filter(child -> !child.name().matches("Annotations|Dimension|MetaData|Signature"))
                .findFirst()
                .orElseThrow(() -> parameter.error(name + " has no value"));
        NamedUnit unit = NamedUnit.of(value.attribute("unit", ""), own, units);
        if (mappings.isEmpty()) {
          assignments.add(new Assignment(owner.prefix() + name, value, unit, parameter));
        }
        for (XmlElement entry : mapped.getOrDefault(name, List.of())) {
          assignments.add(
              new Assignment(owner.prefix() + entry.required("target"), value, unit, entry));
        }
      }
    }
  }

  /** What a binding or a mapping holds, or else the file that it names. */
  private List<XmlElement> contents(
      XmlElement reference, Element owner, String type, List<XmlElement> inline, String rootName) {
    if (!reference.attribute("type", type).equals(type)) {
      throw reference.unsupported("parameter sources of type " + reference.required("type"));
    }
    List<XmlElement> roots =
        reference.attribute("source", "").isEmpty() ? inline : List.of(files.xml(reference, owner));
    for (XmlElement root : roots) {
      if (!root.name().equals(rootName)) {
        throw root.error("this is not a " + rootName);
      }
    }
    return roots;
  }
}
