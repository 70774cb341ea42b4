package org.ngrcfmi.data;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A JSON file that opens with its {@code format} and {@code version}, followed by the fields of a
 * record. Numbers read back exactly.
 */
public record VersionedJson<T>(String format, int version, Class<T> type) {
  private static final long MAX_BYTES = 64L << 20;
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(
                  JsonInclude.Include.NON_NULL, JsonInclude.Include.USE_DEFAULTS))
          .build();

  public void write(Path file, T content) throws IOException {
    ObjectNode root = MAPPER.createObjectNode().put("format", format).put("version", version);
    root.setAll(MAPPER.<ObjectNode>valueToTree(content));
    var printer = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    AtomicFile.write(
        file,
        out -> {
          MAPPER.writer(printer).writeValue(out, root);
          out.write('\n');
        });
  }

  /** The format that a file opens with; empty if it has none, or is not JSON. */
  public static String formatOf(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file);
        JsonParser parser = MAPPER.createParser(in)) {
      parser.nextToken();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        if (key.equals("format")) {
          return parser.getText();
        }
        parser.skipChildren();
      }
      return "";
    } catch (JacksonException | CharConversionException notJson) {
      return "";
    }
  }

  public T read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(file + ": no such file");
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException(file + ": larger than the limit of 64 MB");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return MAPPER.treeToValue(content(file, MAPPER.readTree(in)), type);
    } catch (JacksonException e) {
      throw new InvalidInputException(file + ": damaged " + format + " file: " + cause(e), e);
    }
  }

  private ObjectNode content(Path file, JsonNode tree) {
    String found = tree.path("format").asText("");
    if (!(tree instanceof ObjectNode root) || !found.equals(format)) {
      throw new InvalidInputException(
          file + ": not an " + format + " file" + (found.isEmpty() ? "" : ", but " + found));
    }
    JsonNode stored = root.path("version");
    if (!stored.isInt() || stored.intValue() != version) {
      throw new InvalidInputException(
          "%s: %s version %s cannot be read; this release reads version %s"
              .formatted(file, format, stored.asText("(none)"), version));
    }
    root.remove("format");
    root.remove("version");
    return root;
  }

  private static String cause(JacksonException e) {
    if (e.getCause() instanceof InvalidInputException invalid) {
      return String.valueOf(invalid.getMessage());
    }
    if (e.getCause() instanceof NullPointerException) {
      return "a field is missing";
    }
    // Jackson appends Java class names and parser hints after the first bracket.
    return String.valueOf(e.getOriginalMessage()).split(" \\(|\n", 2)[0];
  }
}
