package org.ngrcfmi.app.scenario;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes nodes as YAML that reads back as the same nodes. */
final class NodeWriter {
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null)$)[-+]?[\\w.][\\w.()+/-]*( [\\w.()+/-]+)*");

  private NodeWriter() {}

  static String yaml(Node root) {
    var text = new StringBuilder();
    block(root, "", text);
    return text.toString();
  }

  private static void block(Node map, String indent, StringBuilder text) {
    for (Map.Entry<String, Node> entry : map.entries().entrySet()) {
      Node value = entry.getValue();
      text.append(indent).append(scalar(entry.getKey())).append(':');
      if (value.isMap() && !value.entries().isEmpty()) {
        block(value, indent + "  ", text.append('\n'));
      } else {
        text.append(value.isPresent() ? " " + inline(value) : "").append('\n');
      }
    }
  }

  static String inline(Node node) {
    if (node.isMap()) {
      return node.entries().entrySet().stream()
          .map(entry -> scalar(entry.getKey()) + ": " + inline(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (node.isList()) {
      return node.items().stream()
          .map(NodeWriter::inline)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return node.isPresent() ? scalar(node.text()) : "null";
  }

  static String scalar(String text) {
    return PLAIN.matcher(text).matches()
        ? text
        : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
