package org.ngrcfmi.ssp;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.ssp.Part.Pin;

/** Wires a system's components, and makes its own connectors names for what they lead to. */
final class SspConnections {
  /** A component and the element that declares it. */
  record Component(Part part, XmlElement element) {}

  private final Assembly assembly;
  private final XmlElement system;
  private final Map<String, Component> components;

  SspConnections(Assembly assembly, XmlElement system, Map<String, Component> components) {
    this.assembly = assembly;
    this.system = system;
    this.components = components;
  }

  void read() {
    for (XmlElement connection : system.find("Connections", "Connection")) {
      for (XmlElement child : connection.children()) {
        if (child.name().endsWith("Transformation")) {
          throw child.unsupported("transformations on connections");
        }
      }
      requireSameUnits(connection);
      if (isOwn(connection, "start") && isOwn(connection, "end")) {
        throw connection.unsupported("connections between two of the system's own connectors");
      } else if (isOwn(connection, "start")) {
        expose(connection.required("startConnector"), pin(connection, "end"));
      } else if (isOwn(connection, "end")) {
        expose(connection.required("endConnector"), pin(connection, "start"));
      } else {
        connect(connection, pin(connection, "start"), pin(connection, "end"));
      }
    }
  }

  /** SSP leaves the direction to the two causalities, not to which end is the start. */
  private void connect(XmlElement connection, Pin start, Pin end) {
    if (start.variable().isDrivable() == end.variable().isDrivable()) {
      throw connection.error(
          "exactly one of '%s' and '%s' must be an input or a tunable parameter"
              .formatted(start.name(), end.name()));
    }
    if (start.variable().type() == Variable.Type.STRING) {
      throw connection.unsupported("connections between strings");
    }
    if (start.variable().type() != end.variable().type()) {
      throw connection.error("'%s' and '%s' differ in type".formatted(start.name(), end.name()));
    }
    assembly.wires.add(
        end.variable().isDrivable()
            ? new Assembly.Wire(start, end)
            : new Assembly.Wire(end, start));
  }

  private void expose(String connector, Pin pin) {
    assembly.names.merge(
        connector,
        List.of(pin),
        (known, more) -> Stream.concat(known.stream(), more.stream()).toList());
  }

  private void requireSameUnits(XmlElement connection) {
    String start = unit(connection, "start");
    String end = unit(connection, "end");
    boolean suppressed = connection.attribute("suppressUnitConversion", "false").matches("true|1");
    if (!suppressed && !start.isEmpty() && !end.isEmpty() && !start.equals(end)) {
      throw connection.unsupported("unit conversions (here between " + start + " and " + end + ")");
    }
  }

  /** The connector's unit, or else its variable's. */
  private String unit(XmlElement connection, String side) {
    boolean own = isOwn(connection, side);
    XmlElement owner = own ? system : component(connection, side).element();
    return owner.find("Connectors", "Connector").stream()
        .filter(
            connector -> connector.required("name").equals(connection.required(side + "Connector")))
        .flatMap(connector -> connector.find("Real").stream())
        .map(real -> real.attribute("unit", ""))
        .filter(unit -> !unit.isEmpty())
        .findFirst()
        .orElseGet(() -> own ? "" : pin(connection, side).variable().unit());
  }

  private static boolean isOwn(XmlElement connection, String side) {
    return connection.attribute(side + "Element", "").isEmpty();
  }

  private Pin pin(XmlElement connection, String side) {
    return component(connection, side).part().pin(connection.required(side + "Connector"));
  }

  private Component component(XmlElement connection, String side) {
    String name = connection.required(side + "Element");
    Component component = components.get(name);
    if (component == null) {
      throw connection.error(Names.unknown("component", name, components.keySet()));
    }
    return component;
  }
}
