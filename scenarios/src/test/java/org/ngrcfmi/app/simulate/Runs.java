package org.ngrcfmi.app.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/** Runs requests in this process, which spares the tests a worker each. */
final class Runs {
  Map<String, String> startValues = Map.of();
  SimulationRequest.Times times = new SimulationRequest.Times(null, null, null, null);
  InterfaceType type;
  Path inputFile;

  /** The lines of the CSV. */
  List<String> run(Path model, String... outputs) throws Exception {
    SimulationRequest request =
        new SimulationRequest(
            model.toString(),
            times,
            startValues,
            inputFile == null ? null : inputFile.toString(),
            TimeHints.NONE,
            List.of(outputs),
            new SimulationRequest.Method(type, Solver.ADAPTIVE, 1e-10),
            false,
            false);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (SimulationJob job = new SimulationJob(request.toBytes())) {
      job.run(0, out);
    }
    return out.toString(UTF_8).lines().toList();
  }

  static double[] column(List<String> lines, int column) {
    Stream<String> cells = lines.stream().skip(1).map(line -> line.split(",", -1)[column]);
    return cells.mapToDouble(Double::parseDouble).toArray();
  }
}
