package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.Variable.Causality;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Conversion.NamedUnit;
import org.ngrcfmi.ssp.Part.Pin;

/**
 * Wires components through any systems between them, and makes the systems' connectors names for
 * what they lead to.
 */
final class SspConnections {
  private static final int MAX_CONNECTIONS = 10_000;

  /** The most connections that a value passes through. */
  private static final int MAX_CHAIN = 500;

  /** A scalar connector. {@code pin} is null for a system's. */
  private record End(String name, @Nullable Pin pin, NamedUnit unit, boolean sends) {}

  /** How a value gets to {@code to}. */
  private record Route(End from, End to, Conversion conversion, XmlElement connection) {}

  private final Assembly assembly;
  private final Map<String, Part> parts;
  private final Map<String, Unit> units;
  private final Map<String, Route> into = new LinkedHashMap<>();
  private final Map<String, NamedUnit> connectorUnits = new HashMap<>();
  private final Map<String, Integer> precedences = new HashMap<>();
  private final Set<String> fed = new HashSet<>();

  /** {@code parts} are by prefix. */
  SspConnections(Assembly assembly, Map<String, Part> parts, Map<String, Unit> units) {
    this.assembly = assembly;
    this.parts = parts;
    this.units = units;
  }

  void read(List<Element> elements) {
    for (Element system : elements.stream().filter(Element::isSystem).toList()) {
      for (XmlElement connector : system.xml().find("Connectors", "Connector")) {
        String name = system.prefix() + connector.required("name");
        precedences.put(name, Integer.MAX_VALUE - system.depth());
        connectorUnits.put(name, NamedUnit.of(unitName(connector), units, units));
      }
      system
          .xml()
          .find("Connections", "Connection")
          .forEach(connection -> connect(system, connection));
    }
    into.values().forEach(this::follow);
  }

  /**
   * Among values for connected names the highest counts: 0 for a component's variable, and more for
   * a connector the further out its system is.
   */
  int precedence(String name) {
    return precedences.getOrDefault(name, 0);
  }

  /** Whether a system's connector shows the output of a component. */
  boolean isFed(String name) {
    return fed.contains(name);
  }

  NamedUnit unit(String name) {
    NamedUnit declared = connectorUnits.get(name);
    if (declared != null) {
      return declared;
    }
    Pin pin = assembly.resolve(assembly.expand(name).get(0)).get(0).pin();
    return NamedUnit.of(pin.variable().unit(), pin.part().fmu().units(), units);
  }

  /** SSP leaves the direction to the kinds of the connectors, not to which end is the start. */
  private void connect(Element system, XmlElement connection) {
    List<End> starts = ends(system, connection, "start");
    List<End> ends = ends(system, connection, "end");
    if (starts.size() != ends.size()) {
      throw connection.error(
          "one end has %s values and the other %s".formatted(starts.size(), ends.size()));
    }
    for (int i = 0; i < starts.size(); i++) {
      End start = starts.get(i);
      End end = ends.get(i);
      if (start.sends() == end.sends()) {
        throw connection.error(
            "exactly one of '%s' and '%s' must be an input or a parameter"
                .formatted(start.name(), end.name()));
      }
      End from = start.sends() ? start : end;
      End to = start.sends() ? end : start;
      if (into.put(
              to.name(),
              new Route(from, to, Conversion.of(connection, from.unit(), to.unit()), connection))
          != null) {
        throw connection.error("'" + to.name() + "' has two sources");
      }
      if (into.size() > MAX_CONNECTIONS) {
        throw connection.error(
            "there are more than the limit of " + MAX_CONNECTIONS + " connections");
      }
    }
  }

  /** Walks from where a connection ends back to where its value comes from. */
  private void follow(Route last) {
    Pin target = last.to().pin();
    List<Route> routes = new ArrayList<>(List.of(last));
    for (Route before = into.get(last.from().name());
        before != null;
        before = into.get(before.from().name())) {
      if (routes.size() == MAX_CHAIN) {
        throw last.connection()
            .error(
                "'"
                    + last.to().name()
                    + "' is fed by a circle of connectors, with no component in it");
      }
      routes.add(
          new Route(
              before.from(),
              last.to(),
              before.conversion().then(routes.get(routes.size() - 1).conversion()),
              last.connection()));
    }
    Route whole = routes.get(routes.size() - 1);
    Pin source = whole.from().pin();
    if (source != null && target != null) {
      wire(source, target, whole);
    } else if (source != null) {
      fed.add(last.to().name());
      assembly.names.put(
          last.to().name(), List.of(new Assembly.Link(source, whole.conversion(), false)));
    } else if (target != null) {
      for (Route route : routes) {
        assembly.names.merge(
            route.from().name(),
            List.of(new Assembly.Link(target, route.conversion(), true)),
            (known, more) -> Stream.concat(known.stream(), more.stream()).toList());
      }
    }
  }

  private void wire(Pin source, Pin target, Route route) {
    Variable from = source.variable();
    Variable to = target.variable();
    if (from.type() == Variable.Type.STRING) {
      throw route.connection().unsupported("connections between strings or binaries");
    }
    if (!to.isDrivable()) {
      throw route
          .connection()
          .unsupported(
              "connections from a component to a fixed parameter, as to '"
                  + target.fullName()
                  + "',");
    }
    if (from.type().storage() != to.type().storage()) {
      throw route
          .connection()
          .error("'%s' and '%s' differ in type".formatted(source.fullName(), target.fullName()));
    }
    Conversion conversion = route.conversion();
    assembly.wires.add(
        new Assembly.Wire(
            source,
            target,
            conversion.steps().isEmpty() ? null : conversion.forward(from.items(), to.items())));
  }

  /** One for each element that the connection takes of an array. */
  private List<End> ends(Element system, XmlElement connection, String side) {
    String elementName = connection.attribute(side + "Element", "");
    Element owner = elementName.isEmpty() ? system : system.children().get(elementName);
    if (owner == null) {
      throw connection.error(Names.unknown("component", elementName, system.children().keySet()));
    }
    String name = connection.required(side + "Connector");
    String subscript = subscript(connection, side + "Indices");
    Optional<XmlElement> connector = owner.connector(name);
    String unit = connector.map(SspConnections::unitName).orElse("");
    Part part = parts.get(owner.prefix());
    if (part != null && !owner.isSystem()) {
      return part.pins(name + subscript).stream()
          .map(
              pin ->
                  new End(
                      pin.fullName(),
                      pin,
                      unit.isEmpty()
                          ? NamedUnit.of(pin.variable().unit(), part.fmu().units(), units)
                          : NamedUnit.of(unit, units, part.fmu().units()),
                      pin.variable().causality() != Causality.INPUT
                          && pin.variable().causality() != Causality.PARAMETER))
          .toList();
    }
    XmlElement declared =
        connector.orElseThrow(() -> connection.error("the system has no connector '" + name + "'"));
    // Inside a system its inputs send, and outside its outputs.
    boolean sends =
        declared.required("kind").matches("input|parameter|structuralParameter")
            == elementName.isEmpty();
    List<String> elements =
        subscripts(declared).stream().map(each -> owner.prefix() + name + each).toList();
    if (!declared.find("Dimension").isEmpty()) {
      assembly.arrays.put(owner.prefix() + name, elements);
    }
    return (subscript.isEmpty() ? elements : List.of(owner.prefix() + name + subscript))
        .stream()
            .map(full -> new End(full, null, NamedUnit.of(unit, units, units), sends))
            .toList();
  }

  /** SSP 2.0 does not say where indices begin; this counts from 1, as FMI does. */
  private static String subscript(XmlElement connection, String attribute) {
    List<String> indices = connection.list(attribute);
    if (!indices.stream().allMatch(index -> index.matches("\\d{1,9}"))) {
      throw connection.error(attribute + " is not a list of indices");
    }
    return indices.isEmpty() ? "" : "[" + String.join(",", indices) + "]";
  }

  /** Those of all elements of a system's connector; an empty one for a scalar. */
  private static List<String> subscripts(XmlElement connector) {
    List<String> all = List.of("");
    for (XmlElement dimension : connector.find("Dimension")) {
      Double size = dimension.number("size");
      if (size == null) {
        throw dimension.unsupported("connectors of a system with a variable size");
      }
      if (!(size >= 1 && size * all.size() <= MAX_CONNECTIONS)) {
        throw dimension.error(
            "an array connector has from 1 to the limit of " + MAX_CONNECTIONS + " elements");
      }
      all =
          all.stream()
              .flatMap(
                  outer -> IntStream.rangeClosed(1, size.intValue()).mapToObj(i -> outer + "," + i))
              .toList();
    }
    return all.stream()
        .map(indices -> indices.isEmpty() ? "" : "[" + indices.substring(1) + "]")
        .toList();
  }

  private static String unitName(XmlElement connector) {
    return connector.children().stream()
        .map(type -> type.attribute("unit", ""))
        .filter(unit -> !unit.isEmpty())
        .findFirst()
        .orElse("");
  }
}
