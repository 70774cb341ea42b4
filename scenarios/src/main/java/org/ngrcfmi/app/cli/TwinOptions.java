package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.twin.Schedule;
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
    return holding(Twin.read(file));
  }

  /** A schedule for each held input. */
  Map<String, Schedule> held(Simulator twin) {
    Map<String, Schedule> schedules = new HashMap<>();
    held.forEach(
        (name, value) -> {
          if (Names.indexOf("input", name, twin.inputs()) == 0) {
            throw new InvalidInputException(
                "'" + name + "' is the input that moves; it cannot be held");
          }
          schedules.put(name, Schedule.constant(value));
        });
    return schedules;
  }

  private Twin holding(Twin unheld) {
    Twin twin = unheld;
    for (Map.Entry<String, Double> input : held.entrySet()) {
      twin = twin.holding(input.getKey(), input.getValue());
    }
    return twin;
  }
}
