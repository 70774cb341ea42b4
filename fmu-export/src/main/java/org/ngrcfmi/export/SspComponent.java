package org.ngrcfmi.export;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;

/** What an SSP system must know of one of its FMUs, from the FMU's model description. */
final class SspComponent {
  final String name;
  final Path file;
  final Map<String, Port> ports = new LinkedHashMap<>();

  /** For each unit that has one, the attributes of its {@code BaseUnit}. */
  final Map<String, Map<String, String>> baseUnits = new HashMap<>();

  boolean coSimulation;
  boolean modelExchange;

  /**
   * A variable of the FMU.
   *
   * @param type the FMI element, such as Real
   * @param start as the description writes it, or empty
   * @param items an enumeration's item names by value
   */
  record Port(String name, String causality, String type, String start, Map<String, String> items) {
    /** {@code value} as a parameter set writes it for this variable's type. */
    String text(Object value) {
      double number = number(value.toString().strip());
      String whole = number == (int) number ? Integer.toString((int) number) : null;
      String text =
          switch (type) {
            case "Real" -> Double.isFinite(number) ? Numbers.exact(number) : null;
            case "Integer" -> whole;
            case "Boolean" -> number == 0 || number == 1 ? Boolean.toString(number == 1) : null;
            case "Enumeration" -> items.containsValue(value) ? value.toString() : items.get(whole);
            default -> value.toString();
          };
      if (text == null) {
        throw new InvalidInputException(
            "the %s variable '%s' cannot start at %s".formatted(type, name, value));
      }
      return text;
    }

    private static double number(String text) {
      try {
        return text.equals("true") ? 1 : text.equals("false") ? 0 : Double.parseDouble(text);
      } catch (NumberFormatException e) {
        return Double.NaN;
      }
    }
  }

  SspComponent(String name, Path file) throws IOException {
    this.name = name;
    this.file = file;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ZipEntry entry = zip.getEntry("modelDescription.xml");
      if (entry == null) {
        throw new InvalidInputException(file + " is not an FMU: it has no modelDescription.xml");
      }
      try (InputStream stream = zip.getInputStream(entry)) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        read(factory.createXMLStreamReader(stream));
      }
    } catch (ZipException | XMLStreamException e) {
      throw new InvalidInputException(file + " is not an FMU: " + e.getMessage());
    }
  }

  /** The variable of that name, or an error that names the nearest. */
  Port port(String variable) {
    Port port = ports.get(variable);
    if (port == null) {
      throw new InvalidInputException(Names.unknown(name + " variable", variable, ports.keySet()));
    }
    return port;
  }

  String source() {
    return "resources/" + name + ".fmu";
  }

  private void read(XMLStreamReader xml) throws XMLStreamException {
    Map<String, Map<String, String>> enumerations = new HashMap<>();
    Map<String, String> items = new HashMap<>();
    String unit = "";
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      String elementName = attribute(xml, "name", "");
      switch (xml.getLocalName()) {
        case "CoSimulation" -> coSimulation = true;
        case "ModelExchange" -> modelExchange = true;
        case "Unit" -> unit = elementName.strip();
        case "BaseUnit" -> baseUnits.put(unit, baseUnit(xml));
        case "SimpleType" ->
            items = enumerations.computeIfAbsent(elementName, n -> new HashMap<>());
        case "Item" -> items.put(attribute(xml, "value", ""), elementName);
        case "ScalarVariable" -> {
          String causality = attribute(xml, "causality", "local");
          xml.nextTag();
          Map<String, String> declared =
              enumerations.getOrDefault(attribute(xml, "declaredType", ""), new HashMap<>());
          ports.put(
              elementName,
              new Port(
                  elementName,
                  causality,
                  xml.getLocalName(),
                  attribute(xml, "start", ""),
                  declared));
        }
        default -> {}
      }
    }
  }

  private static Map<String, String> baseUnit(XMLStreamReader xml) {
    return Stream.of("kg", "m", "s", "A", "K", "mol", "cd", "rad", "factor", "offset")
        .filter(name -> !attribute(xml, name, "").isEmpty())
        .collect(Collectors.toMap(name -> name, name -> attribute(xml, name, "")));
  }

  private static String attribute(XMLStreamReader xml, String name, String otherwise) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise);
  }
}
