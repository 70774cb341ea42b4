package org.ngrcfmi.ssp;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.internal.SafeXml;

/**
 * An XML element by local names, which knows its place for messages.
 *
 * @param place such as "SystemStructure.ssd in a.ssp, line 7"
 */
record XmlElement(
    String name, Map<String, String> attributes, List<XmlElement> children, String place) {

  static XmlElement parse(byte[] xml, String label) {
    try {
      return read(SafeXml.open(new ByteArrayInputStream(xml), label), label);
    } catch (XMLStreamException e) {
      throw SafeXml.malformed(label, e);
    }
  }

  private static XmlElement read(XMLStreamReader reader, String label) throws XMLStreamException {
    String place = label + ", line " + reader.getLocation().getLineNumber();
    XmlElement element =
        new XmlElement(reader.getLocalName(), new HashMap<>(), new ArrayList<>(), place);
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      element.attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    while (reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isStartElement()) {
        element.children.add(read(reader, label));
      }
    }
    return element;
  }

  /** The elements at the end of a path of names, in which * stands for any. */
  List<XmlElement> find(String... path) {
    List<XmlElement> found = List.of(this);
    for (String step : path) {
      found =
          found.stream()
              .flatMap(element -> element.children.stream())
              .filter(child -> step.equals("*") || child.name.equals(step))
              .toList();
    }
    return found;
  }

  Stream<XmlElement> descendants() {
    return children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
  }

  String attribute(String attribute, String fallback) {
    return attributes.getOrDefault(attribute, fallback);
  }

  String required(String attribute) {
    String value = attributes.get(attribute);
    if (value == null) {
      throw error(name + " has no attribute '" + attribute + "'");
    }
    return value;
  }

  @Nullable Double number(String attribute) {
    String text = attributes.get(attribute);
    try {
      return text == null ? null : Double.valueOf(text);
    } catch (NumberFormatException e) {
      throw new InvalidInputException(place + ": " + attribute + " is not a number: " + text, e);
    }
  }

  InvalidInputException error(String problem) {
    return new InvalidInputException(place + ": " + problem);
  }

  InvalidInputException unsupported(String feature) {
    return error(feature + " are not supported");
  }
}
