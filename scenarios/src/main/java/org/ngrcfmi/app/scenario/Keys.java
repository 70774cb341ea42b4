package org.ngrcfmi.app.scenario;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;

/** Which keys a scenario has, as its JSON Schema says: checks them, and sets them by path. */
final class Keys {
  /** Where a name or a list of names is short for a map from those names to their settings. */
  private static final Set<String> NAMED =
      Set.of("plant.actuators", "plant.disturbances", "plant.loads", "goal.objective");

  private static final JsonNode SCHEMA = schema();

  private Keys() {}

  /** Writes out the short forms, and refuses unknown keys. */
  static Node checked(Node root) {
    return checked(root, SCHEMA);
  }

  /** Applies {@code key=value}, where the key is a dotted path and the value is YAML. */
  static Node set(Node root, String assignment, String origin) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new InvalidInputException(origin + ": expected key=value, such as trials=20");
    }
    String path = assignment.substring(0, equals).strip();
    Node value = NodeParser.value(assignment.substring(equals + 1), path, origin);
    if (path.equals("trials") && value.isScalar()) {
      path = "trials.count";
      value = Node.scalar(origin, path, value.text());
    }
    return checked(put(root, SCHEMA, path, value));
  }

  /** Sets the value at a path whose keys are taken as they are. */
  static Node set(Node root, List<String> keys, @Nullable Object value, String origin) {
    return checked(put(root, keys, Node.of(origin, String.join(".", keys), value)));
  }

  private static Node put(Node parent, List<String> keys, Node value) {
    if (keys.isEmpty()) {
      return value;
    }
    Node holder = holder(parent, value);
    return holder.with(
        keys.get(0), put(holder.get(keys.get(0)), keys.subList(1, keys.size()), value));
  }

  private static Node put(Node parent, JsonNode schema, String path, Node value) {
    JsonNode shape = shaped(schema, "object");
    String key = firstKey(shape, path);
    Node holder = holder(parent, value);
    if (key.equals(path)) {
      return holder.with(key, value);
    }
    Node child = holder.get(key);
    if (!child.isPresent()) {
      child = Node.scalar(value.origin(), child.path(), null);
    }
    return holder.with(key, put(child, child(shape, key), path.substring(key.length() + 1), value));
  }

  /** A node that a key can be put into. A range in its short form keeps its ends. */
  private static Node holder(Node parent, Node value) {
    if (parent.isList()
        && parent.items().size() == 2
        && parent.items().stream().allMatch(Node::isNumber)) {
      return Node.map(parent.origin(), parent.path(), Map.of())
          .with("min", parent.items().get(0))
          .with("max", parent.items().get(1));
    }
    return parent.isMap() ? parent : Node.map(value.origin(), parent.path(), Map.of());
  }

  /** A variable's name may itself hold dots, so it ends only before a key of its own. */
  private static String firstKey(JsonNode shape, String path) {
    JsonNode named = shape.path("additionalProperties");
    if (!named.isObject()) {
      return path.split("\\.", 2)[0];
    }
    int dot = path.lastIndexOf('.');
    boolean ownKey = shaped(named, "object").path("properties").has(path.substring(dot + 1));
    return dot > 0 && ownKey ? path.substring(0, dot) : path;
  }

  private static Node checked(Node written, JsonNode schema) {
    Node node = expanded(written);
    if (!node.isMap()) {
      return node;
    }
    JsonNode shape = shaped(schema, "object");
    boolean closed = shape.path("additionalProperties").isBoolean();
    Map<String, Node> entries = new LinkedHashMap<>();
    node.entries()
        .forEach(
            (key, value) -> {
              if (closed && !shape.path("properties").has(key)) {
                throw value.complaint(unknown(key, shape));
              }
              entries.put(key, checked(value, child(shape, key)));
            });
    return Node.map(node.origin(), node.path(), entries);
  }

  private static Node expanded(Node node) {
    if (node.path().equals("trials") && node.isScalar()) {
      return Node.of(node.origin(), node.path(), Map.of("count", node.text()));
    }
    if (!NAMED.contains(node.path()) || node.isMap() || !node.isPresent()) {
      return node;
    }
    Map<String, Node> named = new LinkedHashMap<>();
    for (Node item : node.items()) {
      Map<String, Node> entries =
          item.isMap()
              ? item.entries()
              : Map.of(
                  item.text(),
                  Node.scalar(item.origin(), Node.below(node.path(), item.text()), null));
      entries.forEach(
          (name, settings) -> {
            if (named.put(name, settings) != null) {
              throw item.error("names '" + name + "' twice");
            }
          });
    }
    return Node.map(node.origin(), node.path(), named);
  }

  /** A key that is right, but in the wrong section, is pointed to that section. */
  private static String unknown(String key, JsonNode shape) {
    String elsewhere =
        SCHEMA.path("properties").properties().stream()
            .filter(section -> shaped(section.getValue(), "object").path("properties").has(key))
            .map(section -> "'" + section.getKey() + "." + key + "'")
            .collect(joining(" or "));
    if (!elsewhere.isEmpty()) {
      return "unknown key '%s'; did you mean %s?".formatted(key, elsewhere);
    }
    List<String> valid = new ArrayList<>();
    shape.path("properties").fieldNames().forEachRemaining(valid::add);
    return Names.unknown("key", key, valid);
  }

  private static JsonNode child(JsonNode shape, String key) {
    JsonNode declared = shape.path("properties").path(key);
    return declared.isMissingNode() ? shape.path("additionalProperties") : declared;
  }

  /** The schema, or the first of its alternatives, that describes values of a JSON type. */
  private static JsonNode shaped(JsonNode schema, String type) {
    if (schema.has("$ref")) {
      return shaped(SCHEMA.at(schema.path("$ref").asText().substring(1)), type);
    }
    for (JsonNode alternative : schema.path("anyOf")) {
      JsonNode found = shaped(alternative, type);
      if (found.path("type").toString().contains(type)) {
        return found;
      }
    }
    return schema;
  }

  private static JsonNode schema() {
    try {
      return new ObjectMapper().readTree(ShippedScenarios.schema());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
