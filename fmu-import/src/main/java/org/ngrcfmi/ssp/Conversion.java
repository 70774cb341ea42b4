package org.ngrcfmi.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.ssp.Part.Pin;

/** What happens to a value on its way along connections, or from a parameter set. */
record Conversion(List<Step> steps) {
  static final Conversion NONE = new Conversion(List.of());

  /** A value times {@code factor} plus {@code offset}, unless the entries of a mapping have it. */
  record Step(double factor, double offset, List<XmlElement> entries, boolean betweenUnits) {}

  /** A unit's name, and its definition if there is one. */
  record NamedUnit(String name, @Nullable Unit definition) {
    static final NamedUnit NONE = new NamedUnit("", null);

    /** Tools write "[m]" for m, and "[-]" for none. */
    String symbol() {
      return name.strip().replaceFirst("^\\[(.*)]$", "$1").replaceFirst("^-$", "");
    }

    boolean isNone() {
      return symbol().isEmpty();
    }

    boolean isNamedLike(NamedUnit other) {
      return symbol().equals(other.symbol());
    }

    boolean isDefinedLike(NamedUnit other) {
      return definition != null && definition.equals(other.definition);
    }

    /** Whether it is known to differ from the SI's unit for its quantity. */
    boolean isScaled() {
      return definition != null && (definition.factor() != 1 || definition.offset() != 0);
    }

    boolean convertsTo(NamedUnit other) {
      return definition != null
          && other.definition != null
          && definition.exponents().equals(other.definition.exponents())
          && other.definition.factor() != 0;
    }

    static NamedUnit of(String name, Map<String, Unit> first, Map<String, Unit> second) {
      return new NamedUnit(name, first.getOrDefault(name, second.get(name)));
    }
  }

  /** That of a connection or a mapping entry: the units, and then its transformation. */
  static Conversion of(XmlElement element, NamedUnit from, NamedUnit to) {
    List<Step> steps = new ArrayList<>();
    if (!keepsNumbers(element) && !from.isNone() && !to.isNone() && !from.isNamedLike(to)) {
      steps.add(between(element, from, to));
    }
    for (XmlElement child : element.children()) {
      if (child.name().equals("LinearTransformation")) {
        steps.add(new Step(child.number("factor", 1), child.number("offset", 0), List.of(), false));
      } else if (child.name().endsWith("MappingTransformation")) {
        steps.add(new Step(1, 0, child.find("MapEntry"), false));
      }
    }
    return new Conversion(steps);
  }

  /** Whether a connection or a mapping entry asks that units are not converted. */
  static boolean keepsNumbers(XmlElement element) {
    return element.flag("suppressUnitConversion");
  }

  private static Step between(XmlElement element, NamedUnit from, NamedUnit to) {
    Unit source = from.definition();
    Unit target = to.definition();
    String problem = "cannot convert %s to %s: ".formatted(from.name(), to.name());
    if (source == null || target == null) {
      throw element.error(problem + (source == null ? from : to).name() + " has no BaseUnit");
    }
    if (!from.convertsTo(to)) {
      throw element.error(problem + "they measure different quantities");
    }
    return new Step(
        source.factor() / target.factor(),
        (source.offset() - target.offset()) / target.factor(),
        List.of(),
        true);
  }

  /** For a value that leaves or reaches {@code pin}. A difference of 10 °C is one of 10 K. */
  Conversion suitedTo(Pin pin) {
    if (!pin.part().fmu().isRelative(pin.variable())) {
      return this;
    }
    return new Conversion(
        steps.stream()
            .map(step -> step.betweenUnits() ? new Step(step.factor(), 0, List.of(), true) : step)
            .toList());
  }

  Conversion then(Conversion next) {
    return new Conversion(Stream.concat(steps.stream(), next.steps.stream()).toList());
  }

  /** The items are those of enumerations at the two ends, by which entries may name values. */
  DoubleUnaryOperator forward(Map<String, Integer> from, Map<String, Integer> to) {
    DoubleUnaryOperator whole = DoubleUnaryOperator.identity();
    for (Step step : steps) {
      Map<Double, Double> table = new HashMap<>();
      step.entries()
          .forEach(
              entry ->
                  table.put(value(entry, "source", from, to), value(entry, "target", to, from)));
      whole =
          whole.andThen(
              table.isEmpty()
                  ? x -> step.factor() * x + step.offset()
                  : x -> table.getOrDefault(x, x));
    }
    return whole;
  }

  /** The value that {@link #forward} turns into a given one. */
  DoubleUnaryOperator backward(Map<String, Integer> items) {
    DoubleUnaryOperator whole = DoubleUnaryOperator.identity();
    for (Step step : steps) {
      Map<Double, Double> table = new HashMap<>();
      step.entries()
          .forEach(
              entry ->
                  table.putIfAbsent(
                      value(entry, "target", items, items), value(entry, "source", items, items)));
      whole =
          whole.compose(
              table.isEmpty()
                  ? x -> (x - step.offset()) / step.factor()
                  : x -> table.getOrDefault(x, x));
    }
    return whole;
  }

  /** Converts a start value. A mapping may turn it from one item's name into another's. */
  String apply(String text) {
    String value = text.strip();
    for (Step step : steps) {
      String given = value;
      Double number = number(given);
      if (!step.entries().isEmpty()) {
        value =
            step.entries().stream()
                .filter(
                    entry ->
                        entry.required("source").equals(given)
                            || (number != null && number.equals(number(entry.required("source")))))
                .findFirst()
                .map(entry -> entry.required("target"))
                .orElse(given);
      } else if (number != null) {
        value = Numbers.exact(step.factor() * number + step.offset());
      }
    }
    return steps.isEmpty() ? text : value;
  }

  /** The start value that {@link #apply} turns into a given one. */
  String undo(String text, Map<String, Integer> items) {
    Double number = number(text.strip());
    return steps.isEmpty() || number == null
        ? text
        : Numbers.exact(backward(items).applyAsDouble(number));
  }

  private static double value(
      XmlElement entry, String side, Map<String, Integer> first, Map<String, Integer> second) {
    String text = entry.required(side);
    Integer item = first.getOrDefault(text, second.get(text));
    Double number = item != null ? Double.valueOf(item) : number(text);
    if (number == null) {
      throw entry.error("'" + text + "' is neither a number nor an item of the enumeration");
    }
    return number;
  }

  private static @Nullable Double number(String text) {
    try {
      return text.equals("true") ? 1 : text.equals("false") ? 0 : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
