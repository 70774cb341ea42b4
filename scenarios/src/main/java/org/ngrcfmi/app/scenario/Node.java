package org.ngrcfmi.app.scenario;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;

/**
 * A value in a YAML or JSON file that knows where it was written. Scalars stay text until they are
 * asked for as something else, so a signal may be called {@code y} or {@code on}, and {@code 1e-8}
 * is a number. A key that is missing or empty gives an absent node.
 */
public final class Node {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern LOCATED = Pattern.compile("(.*, line \\d+|--[a-z].*): ");

  private final String origin;
  private final String path;
  private final @Nullable String text;
  private final @Nullable List<Node> items;
  private final @Nullable Map<String, Node> entries;

  private Node(
      String origin,
      String path,
      @Nullable String text,
      @Nullable List<Node> items,
      @Nullable Map<String, Node> entries) {
    this.origin = origin;
    this.path = path;
    this.text = text;
    this.items = items;
    this.entries = entries;
  }

  /** Reads YAML, or JSON if the text opens with a brace. {@code source} names it in messages. */
  public static Node parse(String text, String source) {
    return NodeParser.document(text, source);
  }

  static Node scalar(String origin, String path, @Nullable String text) {
    return new Node(origin, path, text, null, null);
  }

  /** The node for text, a number, a flag, a list or a map of those, or null for an absent one. */
  static Node of(String origin, String path, @Nullable Object value) {
    if (value instanceof List<?> list) {
      return list(origin, path, list.stream().map(item -> of(origin, path, item)).toList());
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, Node> entries = new LinkedHashMap<>();
      map.forEach((key, item) -> entries.put("" + key, of(origin, below(path, "" + key), item)));
      return map(origin, path, entries);
    }
    return scalar(
        origin,
        path,
        value instanceof Double number ? Numbers.exact(number) : Objects.toString(value, null));
  }

  static Node list(String origin, String path, List<Node> items) {
    return new Node(origin, path, null, List.copyOf(items), null);
  }

  static Node map(String origin, String path, Map<String, Node> entries) {
    return new Node(
        origin, path, null, null, Collections.unmodifiableMap(new LinkedHashMap<>(entries)));
  }

  /** Where this value was written, such as a file and a line. */
  public String origin() {
    return origin;
  }

  /** This value on one line of YAML. */
  public String yaml() {
    return NodeWriter.inline(this);
  }

  String path() {
    return path;
  }

  static String below(String path, String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  /** This map with one entry added or replaced. */
  Node with(String key, Node value) {
    Map<String, Node> changed = new LinkedHashMap<>(entries());
    changed.put(key, value);
    return map(origin, path, changed);
  }

  public boolean isPresent() {
    return isScalar() || isList() || isMap();
  }

  public boolean isScalar() {
    return text != null;
  }

  public boolean isList() {
    return items != null;
  }

  public boolean isMap() {
    return entries != null;
  }

  public boolean isNumber() {
    return text != null && isNumeral(text);
  }

  public static boolean isNumeral(String written) {
    return NUMBER.matcher(numeral(written)).matches();
  }

  public Node get(String key) {
    Node found = entries().get(key);
    return found != null ? found : scalar(origin, below(path, key), null);
  }

  /** In the order written; none if absent. */
  public Map<String, Node> entries() {
    if (entries == null && isPresent()) {
      throw error("must hold keys with values, not " + shown());
    }
    return entries == null ? Map.of() : entries;
  }

  /** A lone value counts as a list of one, and an absent one as none. */
  public List<Node> items() {
    return items != null ? items : isPresent() ? List.of(this) : List.of();
  }

  public String text() {
    if (text == null) {
      throw error(isPresent() ? "must be a single value, not " + shown() : "is missing");
    }
    return text;
  }

  public double number() {
    String written = text();
    if (!isNumber()) {
      boolean comma = NUMBER.matcher(numeral(written).replace(',', '.')).matches();
      throw error("must be a number" + (comma ? " with a decimal point" : "") + ", not " + shown());
    }
    double value = Double.parseDouble(numeral(written));
    if (Double.isInfinite(value)) {
      throw error("is too large: " + shown());
    }
    return value;
  }

  public double positive() {
    if (number() <= 0) {
      throw error("must be positive, not " + text());
    }
    return number();
  }

  public double nonNegative() {
    if (number() < 0) {
      throw error("must be 0 or more, not " + text());
    }
    return number();
  }

  public int integer(int min, int max) {
    double value = number();
    if (value != Math.rint(value) || value < min || value > max) {
      throw error(
          String.format(
              Locale.ROOT, "must be a whole number from %,d to %,d, not %s", min, max, text()));
    }
    return (int) value;
  }

  public boolean bool() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error("must be true or false, not " + shown());
    };
  }

  /** The constant that is spelled like this value: {@code GAUSS_SEIDEL} as gauss-seidel. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> labels = constants.stream().map(constant -> label(constant.name())).toList();
    int index = labels.indexOf(label(text()));
    if (index < 0) {
      throw error("has an " + Names.unknown("value", text(), labels));
    }
    return constants.get(index);
  }

  public <T> @Nullable T optional(Function<Node, T> reader) {
    return isPresent() ? reader.apply(this) : null;
  }

  public <T> T or(T fallback, Function<Node, T> reader) {
    return isPresent() ? reader.apply(this) : fallback;
  }

  /** Every entry of this map, read and in order. */
  public <T> Map<String, T> each(Function<Node, T> reader) {
    Map<String, T> result = new LinkedHashMap<>();
    entries().forEach((key, value) -> result.put(key, reader.apply(value)));
    return Collections.unmodifiableMap(result);
  }

  /** Refuses any other key, naming its line and the nearest of these. */
  public Node allowOnly(Collection<String> keys) {
    entries()
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                throw value.complaint(Names.unknown("key", key, keys));
              }
            });
    return this;
  }

  /** Builds something from values already read, and puts this place before any objection. */
  public <T> T checked(Supplier<T> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      throw LOCATED.matcher(message).lookingAt() ? e : complaint(message);
    }
  }

  /** {@code predicate} continues a sentence whose subject is this key. */
  public InvalidInputException error(String predicate) {
    return complaint((path.isEmpty() ? "the file" : "'" + path + "'") + " " + predicate);
  }

  /** A message with this node's file and line before it. */
  public InvalidInputException complaint(String message) {
    return new InvalidInputException(origin + ": " + message);
  }

  static String label(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }

  /** Word processors turn a leading hyphen into a minus sign. */
  private static String numeral(String written) {
    return written.strip().replace('\u2212', '-');
  }

  private String shown() {
    return text != null ? "'" + text + "'" : isList() ? "a list" : "keys with values";
  }
}
