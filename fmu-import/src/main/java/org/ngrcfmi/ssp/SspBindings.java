package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.ArrayText;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Conversion.NamedUnit;
import org.ngrcfmi.ssp.Element.Place;
import org.ngrcfmi.ssp.SspConnections.End;

/**
 * Turns parameter bindings into start values. One at a higher level replaces one at a lower. At one
 * level, what comes through a system's connector replaces what is given further in, and otherwise a
 * later one replaces an earlier.
 */
final class SspBindings {
  private static final String SET_TYPE = "application/x-ssp-parameter-set";
  private static final String MAPPING_TYPE = "application/x-ssp-parameter-mapping";

  /**
   * {@code name} is as {@code owner} sees it. {@code rule} is the mapping's entry, or else the
   * parameter.
   */
  private record Assignment(
      Element owner, String name, XmlElement value, NamedUnit unit, XmlElement rule) {
    /** SSP 2.0 may put an array's values into elements. */
    String text() {
      List<XmlElement> parts = value.find("Value");
      return parts.isEmpty()
          ? value.required("value")
          : parts.stream().map(part -> part.required("value")).collect(Collectors.joining(" "));
    }
  }

  /** An assignment, and one of the places that its name may stand for. */
  private record Binding(Assignment assignment, Place place) {
    static final Comparator<Binding> WEAKEST_FIRST =
        Comparator.comparingInt((Binding binding) -> -binding.assignment.owner().depth())
            .thenComparingInt(binding -> binding.place.owner().isSystem() ? 1 : 0)
            .thenComparingInt(
                binding -> binding.place.owner().isSystem() ? -binding.place.owner().depth() : 0);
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

  /**
   * The values that reach each component, by its own names. They size its arrays, so they are
   * needed before it is opened, and are not converted between units.
   */
  Map<Element, Map<String, String>> sizes(Element root, Map<String, String> startValues) {
    Map<Element, Map<String, String>> sizes = new HashMap<>();
    for (Binding binding : bindings()) {
      Assignment given = binding.assignment();
      spread(binding.place(), transformed(given.rule(), given.text()), sizes, new HashSet<>());
    }
    startValues.forEach(
        (name, value) ->
            root.places(name).forEach(place -> spread(place, value, sizes, new HashSet<>())));
    return sizes;
  }

  private static void spread(
      Place place, String value, Map<Element, Map<String, String>> sizes, Set<Place> seen) {
    Element owner = place.owner();
    if (!owner.isSystem()) {
      sizes.computeIfAbsent(owner, any -> new HashMap<>()).put(place.name(), value);
    } else if (place.leadsInwards() && seen.add(place)) {
      for (XmlElement connection : owner.connections()) {
        Place start = owner.end(connection, "start");
        Place end = owner.end(connection, "end");
        if (start.equals(place) || end.equals(place)) {
          spread(start.equals(place) ? end : start, transformed(connection, value), sizes, seen);
        }
      }
    }
  }

  private static String transformed(XmlElement rule, String value) {
    return Conversion.of(rule, NamedUnit.NONE, NamedUnit.NONE).apply(value);
  }

  void apply(Assembly assembly, SspConnections connections, Consumer<String> notes) {
    for (Binding binding : bindings()) {
      bind(binding, connections);
    }
    for (Assignment given : assignments) {
      // One parameter set may serve several systems, so this is no error.
      if (given.owner().places(given.name()).allMatch(place -> connections.ends(place).isEmpty())) {
        String name = given.owner().prefix() + given.name();
        notes.accept(
            given.rule().place()
                + ": ignoring "
                + Names.unknown("parameter", name, assembly.names.keySet()));
      }
    }
  }

  private List<Binding> bindings() {
    return assignments.stream()
        .flatMap(
            given -> given.owner().places(given.name()).map(place -> new Binding(given, place)))
        .sorted(Binding.WEAKEST_FIRST)
        .toList();
  }

  private static void bind(Binding binding, SspConnections connections) {
    Assignment given = binding.assignment();
    List<End> ends = connections.ends(binding.place());
    List<String> values =
        ends.stream().allMatch(end -> end.place().equals(binding.place()))
            ? List.of(given.text())
            : ArrayText.split(binding.place().fullName(), given.text(), ends.size());
    for (int i = 0; i < ends.size(); i++) {
      for (Assembly.Link link : connections.targets(ends.get(i))) {
        link.after(connections.units.conversion(given.rule(), given.unit(), ends.get(i)))
            .start(values.get(i));
      }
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
          assignments.add(new Assignment(owner, name, value, unit, parameter));
        }
        for (XmlElement entry : mapped.getOrDefault(name, List.of())) {
          assignments.add(new Assignment(owner, entry.required("target"), value, unit, entry));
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
