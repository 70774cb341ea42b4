package org.ngrcfmi.fmi.internal.xml;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.SafeXml;

/** An XML element by local names, which knows its place for messages. */
public record XmlElement(
    String name,
    Map<String, String> attributes,
    List<XmlElement> children,
    String label,
    int line) {

  public static XmlElement parse(byte[] xml, String label) {
    try {
      return read(SafeXml.open(new ByteArrayInputStream(xml), label), label);
    } catch (XMLStreamException e) {
      throw SafeXml.malformed(label, e);
    }
  }

  /** The element at which the reader stands. */
  public static XmlElement read(XMLStreamReader reader, String label) throws XMLStreamException {
    int line = reader.getLocation().getLineNumber();
    String name = reader.getLocalName();
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    List<XmlElement> children = new ArrayList<>();
    while (reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isStartElement()) {
        children.add(read(reader, label));
      }
    }
    return new XmlElement(name, Map.copyOf(attributes), List.copyOf(children), label, line);
  }

  /** Such as "SystemStructure.ssd in a.ssp, line 7". */
  public String place() {
    return label + ", line " + line;
  }

  public boolean flag(String attribute) {
    return XmlValues.isTrue(attribute(attribute, ""));
  }

  /** The items of an attribute that is a list. */
  public List<String> list(String attribute) {
    String text = attribute(attribute, "").strip();
    return text.isEmpty() ? List.of() : List.of(text.split("\\s+", -1));
  }

  public double number(String attribute, double fallback) {
    return Objects.requireNonNullElse(number(attribute), fallback);
  }

  /** The units in the child {@code container} that have a BaseUnit. */
  public Map<String, Unit> units(String container) {
    Map<String, Unit> units = new HashMap<>();
    for (XmlElement unit : find(container, "Unit")) {
      for (XmlElement base : unit.find("BaseUnit")) {
        units.put(
            unit.required("name"),
            new Unit(
                Stream.of("kg", "m", "s", "A", "K", "mol", "cd")
                    .map(exponent -> (int) base.number(exponent, 0))
                    .toList(),
                base.number("factor", 1),
                base.number("offset", 0)));
      }
    }
    return units;
  }

  /** The elements at the end of a path of names, in which * stands for any. */
  public List<XmlElement> find(String... path) {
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

  public Stream<XmlElement> descendants() {
    return children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
  }

  public String attribute(String attribute, String fallback) {
    return attributes.getOrDefault(attribute, fallback);
  }

  public String required(String attribute) {
    String value = attributes.get(attribute);
    if (value == null) {
      throw error(name + " has no attribute '" + attribute + "'");
    }
    return value;
  }

  public @Nullable Double number(String attribute) {
    String text = attributes.get(attribute);
    try {
      return text == null || text.isBlank() ? null : XmlValues.number(text);
    } catch (NumberFormatException e) {
      throw new InvalidModelException(place() + ": " + attribute + " is not a number: " + text, e);
    }
  }

  public InvalidModelException error(String problem) {
    return new InvalidModelException(place() + ": " + problem);
  }

  public InvalidModelException unsupported(String feature) {
    return error(feature + " are not supported");
  }
}
