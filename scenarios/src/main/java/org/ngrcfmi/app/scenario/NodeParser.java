package org.ngrcfmi.app.scenario;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.ngrcfmi.data.InvalidInputException;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Reads YAML and JSON text, as people type and paste it, into {@link Node}s. */
final class NodeParser {
  private static final int MAX_CHARACTERS = 1 << 20;
  private static final int MAX_DEPTH = 20;
  private static final Pattern JSON_START = Pattern.compile("\\s*(//.*\\s*)*\\{\\s*(\"|//|})");
  private static final Pattern INDENT = Pattern.compile("(?m)^[ \\t\\u00a0]+");
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private final JsonParser parser;
  private final IntFunction<String> origin;

  private NodeParser(JsonParser parser, IntFunction<String> origin) {
    this.parser = parser;
    this.origin = origin;
  }

  static Node document(String text, String source) {
    if (text.length() > MAX_CHARACTERS) {
      throw new InvalidInputException(source + ": larger than the limit of 1 MB");
    }
    return read(text, "", line -> source + ", line " + line);
  }

  /** A value typed on the command line for the key at {@code path}. */
  static Node value(String text, String path, String origin) {
    return read(text, path, line -> origin);
  }

  private static Node read(String text, String path, IntFunction<String> origin) {
    String tidy = tidy(text);
    JsonFactory factory = JSON_START.matcher(tidy).lookingAt() ? JSON : new YAMLFactory();
    try (JsonParser parser = factory.createParser(tidy)) {
      if (parser.nextToken() == null) {
        return Node.scalar(origin.apply(1), path, null);
      }
      var reader = new NodeParser(parser, origin);
      Node root = reader.node(reader.here(), path, 0);
      for (JsonToken next = parser.nextToken(); next != null; next = parser.nextToken()) {
        if (reader.node(reader.here(), path, 0).isPresent()) {
          throw new InvalidInputException(reader.here() + ": a file holds one document only");
        }
      }
      return root;
    } catch (JacksonException e) {
      throw syntax(e, origin);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** YAML forbids tabs in indentation, and text copied from a page brings hard spaces. */
  private static String tidy(String text) {
    String spaced = text.replace('\u00a0', ' ').replace("\r\n", "\n").replace('\r', '\n');
    return INDENT.matcher(spaced).replaceAll(indent -> indent.group().replace("\t", "    "));
  }

  private String here() {
    return origin.apply(parser.currentTokenLocation().getLineNr());
  }

  private Node node(String where, String path, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new InvalidInputException(where + ": nested more than " + MAX_DEPTH + " deep");
    }
    if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
      throw new InvalidInputException(where + ": YAML aliases are not supported; repeat the value");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> map(where, path, depth);
      case START_ARRAY -> list(where, path, depth);
      case VALUE_NULL -> Node.scalar(where, path, null);
      default -> Node.scalar(where, path, parser.getText().isEmpty() ? null : parser.getText());
    };
  }

  private Node map(String where, String path, int depth) throws IOException {
    Map<String, Node> entries = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      String line = here();
      parser.nextToken();
      if (entries.put(key, node(line, Node.below(path, key), depth + 1)) != null) {
        throw new InvalidInputException(line + ": the key '" + key + "' is given twice");
      }
    }
    return Node.map(where, path, entries);
  }

  private Node list(String where, String path, int depth) throws IOException {
    List<Node> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(node(here(), path, depth + 1));
    }
    return Node.list(where, path, items);
  }

  private static InvalidInputException syntax(JacksonException e, IntFunction<String> origin) {
    if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
      String hint =
          String.valueOf(yaml.getContext()).contains("flow")
              ? "; close each bracket, and put names that hold brackets or commas in quotes"
              : "; check the indentation, which allows no tabs, and that a space follows each colon";
      return new InvalidInputException(
          origin.apply(yaml.getProblemMark().getLine() + 1)
              + ": not valid YAML: "
              + yaml.getProblem()
              + hint);
    }
    int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
    // Jackson appends parser hints after the first bracket.
    String reason = String.valueOf(e.getOriginalMessage()).split(" \\((start|for|code)|\n", 2)[0];
    return new InvalidInputException(origin.apply(line) + ": cannot be read: " + reason);
  }
}
