package org.ngrcfmi.ssp;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/**
 * A system or a component in the hierarchy of a package.
 *
 * @param prefix what stands before its connectors' names: empty for the root, "drive.motor."
 *     further down
 */
record Element(XmlElement xml, String prefix, int depth, Map<String, Element> children) {
  static Element read(XmlElement xml, String prefix, int depth) {
    Map<String, Element> children = new LinkedHashMap<>();
    for (XmlElement child : xml.find("Elements", "*")) {
      if (!child.name().matches("System|Component")) {
        throw child.unsupported("signal dictionaries");
      }
      String name = child.required("name");
      if (children.put(name, read(child, prefix + name + ".", depth + 1)) != null) {
        throw child.error("two components are named '" + name + "'");
      }
    }
    return new Element(xml, prefix, depth, children);
  }

  boolean isSystem() {
    return xml.name().equals("System");
  }

  /** All that it holds, and then itself. */
  Stream<Element> withDescendants() {
    return Stream.concat(
        children.values().stream().flatMap(Element::withDescendants), Stream.of(this));
  }

  Optional<XmlElement> connector(String name) {
    return xml.find("Connectors", "Connector").stream()
        .filter(connector -> connector.required("name").equals(name))
        .findFirst();
  }
}
