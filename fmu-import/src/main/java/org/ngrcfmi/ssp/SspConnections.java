package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.Variable.Causality;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Assembly.Link;
import org.ngrcfmi.ssp.Element.Place;
import org.ngrcfmi.ssp.Part.Pin;

/**
 * Wires components through any systems between them, and makes the systems' connectors names for
 * what they lead to.
 */
final class SspConnections {
  private static final int MAX_CONNECTIONS = 10_000;

  /** The most connections that a value passes through. */
  private static final int MAX_CHAIN = 500;

  /** A scalar variable or connector. {@code pin} is null for a system's connector. */
  record End(Place place, @Nullable Pin pin) {
    static End of(Element component, Pin pin) {
      return new End(new Place(component, pin.name()), pin);
    }

    String name() {
      return place.fullName();
    }

    /** Inside a system its inputs send, and outside its outputs. */
    boolean sendsIn(Element system) {
      if (pin == null) {
        return place.leadsInwards() == place.owner().equals(system);
      }
      Causality causality = pin.variable().causality();
      return causality != Causality.INPUT && causality != Causality.PARAMETER;
    }
  }

  /** One value's way through one connection. */
  record Hop(End from, End to, XmlElement connection) {}

  private final Assembly assembly;
  private final Map<Element, Part> parts;
  private final Map<Place, Hop> into = new LinkedHashMap<>();

  /** The variables that each connector of a system feeds. */
  private final Map<Place, List<Link>> fedBy = new HashMap<>();

  final SspUnits units;

  /** In {@code elements}, each system follows what it holds. */
  SspConnections(
      Assembly assembly,
      List<Element> elements,
      Map<Element, Part> parts,
      Map<String, Unit> defined,
      Consumer<String> notes) {
    this.assembly = assembly;
    this.parts = parts;
    for (Element system : elements) {
      system.connections().forEach(connection -> connect(system, connection));
    }
    List<List<Hop>> routes = into.values().stream().map(this::route).toList();
    units = new SspUnits(defined, into, notes);
    routes.forEach(this::follow);
  }

  /** The scalar of this name, or the elements of the array. None if there is no such thing. */
  List<End> ends(Place place) {
    Element owner = place.owner();
    Part part = parts.get(owner);
    if (part != null) {
      return part.has(place.name())
          ? part.pins(place.name()).stream().map(pin -> End.of(owner, pin)).toList()
          : List.of();
    }
    return place.connector().stream()
        .flatMap(
            connector ->
                connector.required("name").equals(place.name())
                    ? subscripts(connector).stream()
                    : Stream.of(""))
        .map(subscript -> new End(new Place(owner, place.name() + subscript), null))
        .toList();
  }

  /** The variables that take a start value which is given to {@code end}. */
  List<Link> targets(End end) {
    Pin pin = end.pin();
    return pin != null
        ? List.of(new Link(pin, Conversion.NONE, true))
        : fedBy.getOrDefault(end.place(), List.of());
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
      if (start.sendsIn(system) == end.sendsIn(system)) {
        throw connection.error(
            "exactly one of '%s' and '%s' must be an input or a parameter"
                .formatted(start.name(), end.name()));
      }
      End from = start.sendsIn(system) ? start : end;
      End to = start.sendsIn(system) ? end : start;
      if (into.put(to.place(), new Hop(from, to, connection)) != null) {
        throw connection.error("'" + to.name() + "' has two sources");
      }
      if (into.size() > MAX_CONNECTIONS) {
        throw connection.error(
            "there are more than the limit of " + MAX_CONNECTIONS + " connections");
      }
    }
  }

  /** Walks from where a connection ends back to where its value comes from. */
  private List<Hop> route(Hop last) {
    List<Hop> hops = new ArrayList<>();
    for (Hop hop = last; hop != null; hop = into.get(hop.from().place())) {
      if (hops.size() == MAX_CHAIN) {
        throw last.connection()
            .error(
                "'"
                    + last.to().name()
                    + "' is fed by a circle of connectors, with no component in it");
      }
      hops.add(hop);
    }
    return hops;
  }

  private void follow(List<Hop> route) {
    Hop last = route.get(0);
    Pin target = last.to().pin();
    Pin source = route.get(route.size() - 1).from().pin();
    Conversion conversion = Conversion.NONE;
    for (Hop hop : route) {
      conversion =
          units.conversion(hop.connection(), units.of(hop.from()), hop.to()).then(conversion);
      if (source == null && target != null) {
        var link = new Link(target, conversion, true);
        fedBy.computeIfAbsent(hop.from().place(), place -> new ArrayList<>()).add(link);
        assembly.name(hop.from().name(), link);
      }
    }
    if (source != null && target != null) {
      wire(source, target, conversion.suitedTo(source).suitedTo(target), last.connection());
    } else if (source != null) {
      assembly.name(last.to().name(), new Link(source, conversion, false));
    }
  }

  private void wire(Pin source, Pin target, Conversion conversion, XmlElement connection) {
    Variable from = source.variable();
    Variable to = target.variable();
    if (from.type() == Variable.Type.STRING) {
      throw connection.unsupported("connections between strings or binaries");
    }
    if (!to.isDrivable()) {
      throw connection.unsupported(
          "connections from a component to a fixed parameter, as to '" + target.fullName() + "',");
    }
    if (from.type().storage() != to.type().storage()) {
      throw connection.error(
          "'%s' and '%s' differ in type".formatted(source.fullName(), target.fullName()));
    }
    assembly.wires.add(
        new Assembly.Wire(
            source,
            target,
            conversion.steps().isEmpty() ? null : conversion.forward(from.items(), to.items())));
  }

  /** One for each element that the connection takes of an array. */
  private List<End> ends(Element system, XmlElement connection, String side) {
    Place whole = system.end(connection, side);
    Element owner = whole.owner();
    String name = whole.name() + subscript(connection, side + "Indices");
    Part part = parts.get(owner);
    if (part != null) {
      return part.pins(name).stream().map(pin -> End.of(owner, pin)).toList();
    }
    XmlElement declared =
        whole
            .connector()
            .orElseThrow(
                () -> connection.error("the system has no connector '" + whole.name() + "'"));
    if (!declared.find("Dimension").isEmpty()) {
      assembly.arrays.put(whole.fullName(), ends(whole).stream().map(End::name).toList());
    }
    return ends(new Place(owner, name));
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
}
