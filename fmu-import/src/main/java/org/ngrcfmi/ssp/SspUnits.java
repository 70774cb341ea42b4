package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Conversion.NamedUnit;
import org.ngrcfmi.ssp.Element.Place;
import org.ngrcfmi.ssp.Part.Pin;
import org.ngrcfmi.ssp.SspConnections.End;
import org.ngrcfmi.ssp.SspConnections.Hop;

/** Finds the unit of each variable and connector, and says where a unit cannot be carried. */
final class SspUnits {
  private final Map<String, Unit> defined;
  private final Consumer<String> notes;
  private final Set<String> said = new HashSet<>();
  private final Map<Place, Hop> into;
  private final Map<Place, List<Hop>> outOf;
  private final Map<Place, NamedUnit> known = new HashMap<>();

  /** {@code into} has the connection that feeds each place. They form no circle. */
  SspUnits(Map<String, Unit> defined, Map<Place, Hop> into, Consumer<String> notes) {
    this.defined = defined;
    this.into = into;
    this.notes = notes;
    outOf = into.values().stream().collect(Collectors.groupingBy(hop -> hop.from().place()));
  }

  /** That of a connection or a mapping entry, for a value that arrives at {@code to}. */
  Conversion conversion(XmlElement rule, NamedUnit from, End to) {
    NamedUnit unit = of(to);
    if (!Conversion.keepsNumbers(rule) && from.isScaled()) {
      if (unit.isNone() && to.pin() != null) {
        note(
            rule,
            "'%s' has no unit, so it gets values in %s as they are"
                .formatted(to.name(), from.name()));
      } else if (from.isNamedLike(unit) && from.convertsTo(unit) && !from.isDefinedLike(unit)) {
        note(
            rule,
            "%s has two definitions, so '%s' gets its values as they are"
                .formatted(from.name(), to.name()));
      }
    }
    return Conversion.of(rule, from, unit);
  }

  NamedUnit of(End end) {
    NamedUnit unit = known.get(end.place());
    if (unit == null) {
      NamedUnit declared = declared(end);
      unit = declared.isNone() && end.pin() == null ? deduced(end) : declared;
      known.put(end.place(), unit);
    }
    return unit;
  }

  /** An FMU knows best what its numbers mean. Its connector says so where the FMU does not. */
  private NamedUnit declared(End end) {
    XmlElement connector = end.place().connector().orElse(null);
    String name = connector == null ? "" : unitName(connector);
    Pin pin = end.pin();
    if (pin == null) {
      return NamedUnit.of(name, defined, defined);
    }
    Map<String, Unit> inFmu = pin.part().fmu().units();
    NamedUnit own = NamedUnit.of(pin.variable().unit(), inFmu, defined);
    NamedUnit outer = NamedUnit.of(name, defined, inFmu);
    if (connector == null || outer.isNone() || outer.isNamedLike(own)) {
      return own;
    }
    NamedUnit taken = own.convertsTo(outer) ? own : outer;
    if (!own.isNone() && !own.isDefinedLike(outer)) {
      note(
          connector,
          "'%s' is in %s here and in %s in its FMU; its values are taken to be in %s"
              .formatted(end.name(), outer.name(), own.name(), taken.name()));
    }
    return taken;
  }

  /** SSP gives a system's connector the unit of what lies under it, if that is unambiguous. */
  private NamedUnit deduced(End end) {
    List<NamedUnit> under = new ArrayList<>();
    if (end.place().leadsInwards()) {
      collectDownstream(end, under);
    }
    Hop source = into.get(end.place());
    if (under.size() == 1) {
      return under.get(0);
    }
    if (source != null) {
      return Conversion.keepsNumbers(source.connection()) ? NamedUnit.NONE : of(source.from());
    }
    if (under.isEmpty()) {
      return NamedUnit.NONE;
    }
    NamedUnit first = under.get(0);
    boolean alike = under.stream().allMatch(first::convertsTo);
    note(
        end.place().connector().orElseThrow(),
        "'%s' has no unit and leads to %s; %s"
            .formatted(
                end.name(),
                under.stream().map(NamedUnit::name).collect(Collectors.joining(" and ")),
                alike
                    ? "a bare number is taken to be in " + first.name()
                    : "its values pass as they are"));
    return alike ? first : NamedUnit.NONE;
  }

  private void collectDownstream(End end, List<NamedUnit> found) {
    for (Hop hop : outOf.getOrDefault(end.place(), List.of())) {
      if (Conversion.keepsNumbers(hop.connection())) {
        continue;
      }
      NamedUnit unit = declared(hop.to());
      if (unit.isNone()) {
        collectDownstream(hop.to(), found);
      } else if (found.stream().noneMatch(unit::isNamedLike)) {
        found.add(unit);
      }
    }
  }

  private void note(XmlElement where, String text) {
    if (said.add(text)) {
      notes.accept(where.place() + ": " + text);
    }
  }

  private static String unitName(XmlElement connector) {
    return connector.children().stream()
        .map(type -> type.attribute("unit", ""))
        .filter(unit -> !unit.isEmpty())
        .findFirst()
        .orElse("");
  }
}
