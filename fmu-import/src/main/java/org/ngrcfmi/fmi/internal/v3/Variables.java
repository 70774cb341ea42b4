package org.ngrcfmi.fmi.internal.v3;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.Variable.Causality;
import org.ngrcfmi.fmi.Variable.Variability;
import org.ngrcfmi.fmi.internal.xml.XmlElement;
import org.ngrcfmi.fmi.internal.xml.XmlValues;

/** The variables of a description, with one {@link Variable} for each element and alias. */
final class Variables {
  private static final int MAX_ELEMENTS = 200_000;
  private static final int MAX_DIMENSIONS = 32;

  final List<Variable> all = new ArrayList<>();
  final Map<String, List<Variable>> elementsByArray = new HashMap<>();

  /** The elements of each value reference, under its first name. */
  final Map<Long, List<Variable>> originals = new HashMap<>();

  /** The values of the variables that size arrays. */
  final Map<Long, Long> extents = new HashMap<>();

  /** The value references of relative quantities. */
  final Set<Long> relative = new HashSet<>();

  private final Map<String, Array.Element> places = new HashMap<>();
  private final Map<Long, XmlElement> declared = new HashMap<>();
  private final Map<String, XmlElement> types = new HashMap<>();
  private final Map<String, ?> startValues;

  Variables(XmlElement root, Map<String, ?> startValues) {
    this.startValues = startValues;
    root.find("TypeDefinitions", "*").forEach(type -> types.put(type.required("name"), type));
    List<XmlElement> elements = root.find("ModelVariables", "*");
    for (XmlElement element : elements) {
      if (declared.put(reference(element), element) != null) {
        throw element.error("two variables have the value reference " + reference(element));
      }
    }
    // Sizes come first, since they are the start values of their structural parameters.
    elements.forEach(this::shape);
    elements.forEach(this::add);
  }

  Array.Element place(Variable variable) {
    return Objects.requireNonNull(places.get(variable.name()));
  }

  static long reference(XmlElement element) {
    String text = element.required("valueReference").strip();
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) >> Integer.SIZE != 0) {
      throw element.error("'" + text + "' is no valid valueReference");
    }
    return Long.parseLong(text);
  }

  private void add(XmlElement element) {
    ValueType type = type(element);
    List<Integer> shape = shape(element);
    int size = shape.stream().reduce(1, (a, b) -> a * b);
    var array =
        new Array(
            reference(element), type, size, isStructural(element), starts(element, type, size));
    for (XmlElement named :
        Stream.concat(Stream.of(element), element.find("Alias").stream()).toList()) {
      if (size > MAX_ELEMENTS - all.size()) {
        throw tooMany(element);
      }
      Variable whole = variable(element, named, array);
      List<Variable> elements = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        String name = whole.name() + subscript(shape, i);
        if (places.put(name, new Array.Element(array, i)) != null) {
          throw named.error("two variables are named '" + name + "'");
        }
        elements.add(
            new Variable(
                name,
                whole.valueReference(),
                whole.type(),
                whole.causality(),
                whole.variability(),
                whole.unit(),
                whole.description(),
                array.start().isEmpty() ? null : array.start().get(i),
                whole.min(),
                whole.max(),
                whole.items()));
      }
      all.addAll(elements);
      originals.putIfAbsent(array.reference(), elements);
      if (!shape.isEmpty()) {
        elementsByArray.put(whole.name(), List.copyOf(elements));
      }
    }
  }

  private static ValueType type(XmlElement element) {
    if (element.name().equals("Clock")) {
      throw element.error(
          "'" + element.required("name") + "' is a clock, and clocks are not supported");
    }
    return Stream.of(ValueType.values())
        .filter(type -> type.tag.equals(element.name()))
        .findFirst()
        .orElseThrow(() -> element.error(element.name() + " is no type of variable"));
  }

  private Variable variable(XmlElement element, XmlElement named, Array array) {
    XmlElement base = types.getOrDefault(element.attribute("declaredType", ""), element);
    Causality causality =
        array.structural()
            ? Causality.PARAMETER
            : constant(Causality.class, element, "causality", "local");
    boolean parameter =
        causality == Causality.PARAMETER || causality == Causality.CALCULATED_PARAMETER;
    String usual =
        parameter ? "fixed" : array.type().kind == Variable.Type.REAL ? "continuous" : "discrete";
    XmlElement nearest = element.attributes().containsKey("relativeQuantity") ? element : base;
    if (nearest.flag("relativeQuantity")) {
      relative.add(array.reference());
    }
    Map<String, Integer> items = new LinkedHashMap<>();
    base.find("Item")
        .forEach(item -> items.put(item.required("name"), (int) item.number("value", 0)));
    return new Variable(
        named.required("name"),
        array.reference(),
        array.type().kind,
        causality,
        // Nothing here changes a structure during a run.
        array.structural()
            ? Variability.FIXED
            : constant(Variability.class, element, "variability", usual),
        element.attribute("unit", base.attribute("unit", "")),
        named.attribute("description", element.attribute("description", "")),
        null,
        element.number("min", base.number("min", Double.NEGATIVE_INFINITY)),
        element.number("max", base.number("max", Double.POSITIVE_INFINITY)),
        Collections.unmodifiableMap(items));
  }

  private static <T extends Enum<T>> T constant(
      Class<T> type, XmlElement element, String attribute, String fallback) {
    String text = element.attribute(attribute, fallback).strip();
    return Stream.of(type.getEnumConstants())
        .filter(constant -> constant.name().replace("_", "").equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> element.error("'" + text + "' is no " + attribute));
  }

  private static boolean isStructural(XmlElement element) {
    return element.attribute("causality", "").equals("structuralParameter");
  }

  private List<Integer> shape(XmlElement element) {
    List<Integer> shape = new ArrayList<>();
    long size = 1;
    for (XmlElement dimension : element.find("Dimension")) {
      long extent = extent(dimension);
      if (extent > MAX_ELEMENTS || size * extent > MAX_ELEMENTS || shape.size() == MAX_DIMENSIONS) {
        throw tooMany(element);
      }
      size *= extent;
      shape.add((int) extent);
    }
    return shape;
  }

  private long extent(XmlElement dimension) {
    if (!dimension.attributes().containsKey("valueReference")) {
      return count(dimension, "a dimension", dimension.required("start"));
    }
    XmlElement sizing = declared.get(reference(dimension));
    if (sizing == null) {
      throw dimension.error("no variable has the value reference of this dimension");
    }
    Object given = isStructural(sizing) ? startValues.get(sizing.required("name")) : null;
    long extent =
        count(
            sizing,
            "'" + sizing.required("name") + "'",
            given == null ? sizing.required("start") : given.toString());
    if (extent < sizing.number("min", 0)
        || extent > sizing.number("max", Double.POSITIVE_INFINITY)) {
      throw sizing.error(
          "%s is outside the limits of '%s'".formatted(extent, sizing.required("name")));
    }
    extents.put(reference(dimension), extent);
    return extent;
  }

  private static long count(XmlElement element, String what, String text) {
    if (!text.strip().matches("\\d+(\\.0*)?")) {
      throw element.error("%s is the size of an array, and cannot be '%s'".formatted(what, text));
    }
    return (long) Double.parseDouble(text);
  }

  private static InvalidModelException tooMany(XmlElement element) {
    return element.error(
        "with '%s' there are more than the limit of %s variables and array elements, or of %s dimensions"
            .formatted(element.required("name"), MAX_ELEMENTS, MAX_DIMENSIONS));
  }

  /** A single start value is for all elements. A list for another size says nothing. */
  private List<Object> starts(XmlElement element, ValueType type, int size) {
    Long extent = extents.get(reference(element));
    List<String> texts =
        extent != null
            ? List.of(extent.toString())
            : type.kind == Variable.Type.STRING
                ? element.find("Start").stream().map(start -> start.required("value")).toList()
                : element.list("start");
    List<Object> values = texts.stream().map(text -> start(element, type, text)).toList();
    return values.size() == 1
        ? Collections.nCopies(size, values.get(0))
        : values.size() == size ? values : List.of();
  }

  private static Object start(XmlElement element, ValueType type, String text) {
    try {
      return switch (type.kind) {
        case STRING -> text;
        case REAL -> XmlValues.number(text);
        case BOOLEAN -> XmlValues.isTrue(text);
        case INTEGER, ENUMERATION -> whole(text);
      };
    } catch (NumberFormatException e) {
      throw element.error("'" + text + "' is no start value of type " + type.tag);
    }
  }

  private static Object whole(String text) {
    var value =
        text.startsWith("-")
            ? BigInteger.valueOf(Long.parseLong(text))
            : new BigInteger(Long.toUnsignedString(Long.parseUnsignedLong(text)));
    return value.bitLength() < Integer.SIZE ? (Object) value.intValue() : value;
  }

  /** Counts from 1, with the last subscript running fastest. */
  private static String subscript(List<Integer> shape, int index) {
    Deque<String> subscripts = new ArrayDeque<>();
    int rest = index;
    for (int d = shape.size() - 1; d >= 0; d--) {
      subscripts.addFirst(Integer.toString(rest % shape.get(d) + 1));
      rest /= shape.get(d);
    }
    return shape.isEmpty() ? "" : "[" + String.join(",", subscripts) + "]";
  }
}
