package org.ngrcfmi.export;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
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
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;

/** What an SSP system or plain C must know of an FMU, from its model description. */
final class SspComponent {
  final String name;
  final Path file;
  final Map<String, Port> ports = new LinkedHashMap<>();

  /** For each unit that has one, the attributes of its {@code BaseUnit}. */
  final Map<String, Map<String, String>> baseUnits = new HashMap<>();

  private final Map<String, Port> byReference = new HashMap<>();

  String description = "";
  boolean coSimulation;
  boolean modelExchange;

  /** Whether it is of FMI 3.0, whose types and arrays need SSP 2.0. */
  boolean version3;

  /**
   * A variable of the FMU.
   *
   * @param type the FMI element, such as Real
   * @param start as the description writes it, or empty
   * @param items an enumeration's item names by value
   * @param dimensions of an array: each a size, or after # the value reference of a structural
   *     parameter
   * @param unit in FMI 2.0 the variable's own, or else empty; so is {@code description}
   */
  record Port(
      String name,
      String causality,
      String type,
      String start,
      Map<String, String> items,
      List<String> dimensions,
      String unit,
      String description) {
    /** {@code value} as a parameter set writes it for this variable's type. */
    String text(Object value) {
      double number = number(value.toString().strip());
      String whole =
          Double.isFinite(number) && number == Math.rint(number)
              ? new BigDecimal(value.toString().strip().replace("true", "1").replace("false", "0"))
                  .toBigInteger()
                  .toString()
              : null;
      String text =
          switch (type) {
            case "Real", "Float32", "Float64" ->
                Double.isFinite(number) ? Numbers.exact(number) : null;
            case "Integer",
                "Int8",
                "UInt8",
                "Int16",
                "UInt16",
                "Int32",
                "UInt32",
                "Int64",
                "UInt64" ->
                whole;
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

    static double number(String text) {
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

  /** The variable of that name or the array of that element, or an error that names the nearest. */
  Port port(String variable) {
    Port port = ports.get(variable);
    Port array = ports.get(variable.replaceFirst("\\[[\\d,]+]$", ""));
    if (port == null && array != null && !array.dimensions().isEmpty()) {
      return array;
    }
    if (port == null) {
      throw new InvalidInputException(Names.unknown(name + " variable", variable, ports.keySet()));
    }
    return port;
  }

  /** The indices of an element such as x[2,1]; none for a whole variable. */
  List<Integer> indices(String variable) {
    String subscript = variable.substring(port(variable).name().length());
    return subscript.isEmpty()
        ? List.of()
        : Stream.of(subscript.substring(1, subscript.length() - 1).split(",", -1))
            .map(Integer::valueOf)
            .toList();
  }

  /** An array's sizes, under start values that may hold structural parameters. */
  List<Integer> shape(Port array, Map<String, ?> start) {
    return array.dimensions().stream()
        .map(
            dimension -> {
              Port sizing = byReference.get(dimension);
              Object given = sizing == null ? null : start.get(sizing.name());
              return (int)
                  Port.number(
                      given != null
                          ? given.toString()
                          : sizing != null ? sizing.start() : dimension);
            })
        .toList();
  }

  String source() {
    return "resources/" + name + ".fmu";
  }

  private void read(XMLStreamReader xml) throws XMLStreamException {
    Map<String, Map<String, String>> enumerations = new HashMap<>();
    Map<String, String> items = new HashMap<>();
    String unit = "";
    Port latest = null;
    boolean inVariables = false;
    while (xml.hasNext()) {
      int event = xml.next();
      if (xml.hasName() && xml.getLocalName().equals("ModelVariables")) {
        inVariables = event == XMLStreamConstants.START_ELEMENT;
      }
      if (event != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      String elementName = attribute(xml, "name", "");
      switch (xml.getLocalName()) {
        case "CoSimulation" -> coSimulation = true;
        case "ModelExchange" -> modelExchange = true;
        case "Unit" -> unit = elementName.strip();
        case "BaseUnit" -> baseUnits.put(unit, baseUnit(xml));
        case "fmiModelDescription" -> {
          version3 = attribute(xml, "fmiVersion", "").strip().startsWith("3");
          description = attribute(xml, "description", "");
        }
        case "SimpleType", "EnumerationType" ->
            items = enumerations.computeIfAbsent(elementName, n -> new HashMap<>());
        case "Item" -> items.put(attribute(xml, "value", ""), elementName);
        case "ScalarVariable" -> {
          String causality = attribute(xml, "causality", "local");
          String about = attribute(xml, "description", "");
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
                  declared,
                  List.of(),
                  attribute(xml, "unit", ""),
                  about));
        }
        default -> {
          if (version3 && inVariables) {
            latest = readVersion3(xml, latest, enumerations);
          }
        }
      }
    }
  }

  /** Reads a variable, or what belongs to the {@code latest} one, and returns that variable. */
  private @Nullable Port readVersion3(
      XMLStreamReader xml, @Nullable Port latest, Map<String, Map<String, String>> enumerations) {
    String reference = "#" + attribute(xml, "valueReference", "").strip();
    String named = attribute(xml, "name", "");
    if (latest != null && xml.getLocalName().equals("Dimension")) {
      latest.dimensions().add(attribute(xml, "start", reference));
    } else if (latest != null && xml.getLocalName().equals("Alias")) {
      ports.put(
          named,
          new Port(
              named,
              latest.causality(),
              latest.type(),
              latest.start(),
              latest.items(),
              latest.dimensions(),
              "",
              ""));
    } else if (!named.isEmpty() && reference.length() > 1) {
      var port =
          new Port(
              named,
              attribute(xml, "causality", "local"),
              xml.getLocalName(),
              attribute(xml, "start", ""),
              enumerations.getOrDefault(attribute(xml, "declaredType", ""), new HashMap<>()),
              new ArrayList<>(),
              "",
              "");
      ports.put(named, port);
      byReference.put(reference, port);
      return port;
    }
    return latest;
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
