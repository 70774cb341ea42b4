package org.ngrcfmi.app.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** The scenario files, and their JSON Schema, that come with the program. */
public final class ShippedScenarios {
  private static final List<String> NAMES =
      List.of(
          "power-system",
          "power-system-paper",
          "power-system-noisy",
          "power-system-demand-only",
          "power-system-modelica",
          "lorenz",
          "reactor");

  private ShippedScenarios() {}

  public static List<String> names() {
    return NAMES;
  }

  /** The file of one of the {@link #names}. */
  public static String text(String name) {
    return resource(name + ".yaml");
  }

  public static String schema() {
    return resource("scenario.schema.json");
  }

  private static String resource(String file) {
    try (InputStream in = ShippedScenarios.class.getResourceAsStream(file)) {
      return new String(Objects.requireNonNull(in, file).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
