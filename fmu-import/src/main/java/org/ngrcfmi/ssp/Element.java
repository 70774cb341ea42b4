package org.ngrcfmi.ssp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/** A system or a component in the hierarchy of a package. Its name may hold dots. */
final class Element {
  /** A variable or a connector by its element, since two may have one full name. */
  record Place(Element owner, String name) {
    String fullName() {
      return owner.prefix + name;
    }

    /** Its connector, or that of the array whose element it is. */
    Optional<XmlElement> connector() {
      return Optional.ofNullable(
          owner.connectors.getOrDefault(
              name, owner.connectors.get(name.replaceFirst("\\[[\\d,]+]$", ""))));
    }

    /** Whether its connector takes values from outside its element. */
    boolean leadsInwards() {
      return connector()
          .filter(found -> found.required("kind").matches("input|parameter|structuralParameter"))
          .isPresent();
    }
  }

  private final XmlElement xml;
  private final String prefix;
  private final int depth;
  private final Map<String, Element> children = new LinkedHashMap<>();
  private final Map<String, XmlElement> connectors = new LinkedHashMap<>();

  Element(XmlElement xml, String prefix, int depth) {
    this.xml = xml;
    this.prefix = prefix;
    this.depth = depth;
    for (XmlElement child : xml.find("Elements", "*")) {
      if (!child.name().matches("System|Component")) {
        throw child.unsupported("signal dictionaries");
      }
      String name = child.required("name");
      if (children.put(name, new Element(child, prefix + name + ".", depth + 1)) != null) {
        throw child.error("two components are named '" + name + "'");
      }
    }
    xml.find("Connectors", "Connector")
        .forEach(connector -> connectors.putIfAbsent(connector.required("name"), connector));
  }

  XmlElement xml() {
    return xml;
  }

  /** What stands before its connectors' names: empty for the root, "drive.motor." further down. */
  String prefix() {
    return prefix;
  }

  int depth() {
    return depth;
  }

  boolean isSystem() {
    return xml.name().equals("System");
  }

  List<XmlElement> connections() {
    return xml.find("Connections", "Connection");
  }

  /** All that it holds, and then itself. */
  Stream<Element> withDescendants() {
    return Stream.concat(
        children.values().stream().flatMap(Element::withDescendants), Stream.of(this));
  }

  /** All that a hierarchical name may stand for, seen from here. Not all of it need exist. */
  Stream<Place> places(String name) {
    return Stream.concat(
        children.entrySet().stream()
            .filter(child -> name.startsWith(child.getKey() + "."))
            .flatMap(child -> child.getValue().places(name.substring(child.getKey().length() + 1))),
        Stream.of(new Place(this, name)));
  }

  /** The "start" or the "end" of one of this system's connections. */
  Place end(XmlElement connection, String side) {
    String name = connection.attribute(side + "Element", "");
    Element owner = name.isEmpty() ? this : children.get(name);
    if (owner == null) {
      throw connection.error(Names.unknown("component", name, children.keySet()));
    }
    return new Place(owner, connection.required(side + "Connector"));
  }
}
