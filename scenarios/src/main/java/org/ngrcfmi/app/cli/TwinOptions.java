package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The twin that a command runs, and the values of its further inputs. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TwinOptions {
  @Parameters(paramLabel = "TWIN", description = "A twin.json from train or run.")
  Path file;

  @Option(
      names = "--hold",
      paramLabel = "INPUT=VALUE",
      description = "Holds a further input of the twin. Default: its mean in training.")
  private Map<String, Double> held = new LinkedHashMap<>();

  Twin read() throws IOException {
    Twin twin = Twin.read(file);
    for (Map.Entry<String, Double> input : held.entrySet()) {
      twin = twin.holding(input.getKey(), input.getValue());
    }
    return twin;
  }
}
