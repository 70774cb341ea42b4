package org.ngrcfmi.app.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.data.Series;

/** The scenario files, and their JSON Schema, that come with the program. */
public final class ShippedScenarios {
  private static final List<String> NAMES =
      List.of(
          "power-system",
          "power-system-regimes",
          "power-system-paper",
          "power-system-noisy",
          "power-system-demand-only",
          "power-system-modelica",
          "lorenz",
          "reactor",
          "house");

  private ShippedScenarios() {}

  public static List<String> names() {
    return NAMES;
  }

  /** The file of one of the {@link #names}. */
  public static String text(String name) {
    return resource(name + ".yaml");
  }

  static boolean hasTable(String file) {
    return file.equals("house-week.csv");
  }

  /** A shipped duty, which is plain numbers under a header. */
  static Duty duty(String file) {
    List<String[]> lines = resource(file).lines().map(line -> line.split(",", -1)).toList();
    return new Duty(
        Arrays.stream(lines.get(0)).skip(1).toList(),
        Series.of(
            lines.stream()
                .skip(1)
                .map(cells -> Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray())
                .toArray(double[][]::new)));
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
