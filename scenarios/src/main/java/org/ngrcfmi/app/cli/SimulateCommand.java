package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.simulate.Simulation;
import org.ngrcfmi.app.simulate.SimulationRequest;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description =
        "Simulates an FMU, a Modelica model or an SSP system in a worker process and writes CSV.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  ngrc simulate Plant.fmu --stop-time 10 --start-values k 2 on true",
      "  ngrc simulate Plant.fmu --input-file in.csv --output-file out.csv",
      "  ngrc simulate system.ssp --output-variables plant.V controller.phase"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SimulateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "MODEL", description = "An FMU, an SSP file, or Modelica source.")
  Path model;

  @Option(names = "--start-time", paramLabel = "T", description = "Default: the model's, or 0.")
  @Nullable Double startTime;

  @Option(
      names = "--stop-time",
      paramLabel = "T",
      description = "Default: the model's, or one second after the start.")
  @Nullable Double stopTime;

  @Option(
      names = "--output-interval",
      paramLabel = "DT",
      description = "Seconds between rows. Default: the model's step, or about 500 rows.")
  @Nullable Double outputInterval;

  @Option(
      names = "--step-size",
      paramLabel = "DT",
      description = "The longest step. Default: the output interval, or a system's own step.")
  @Nullable Double stepSize;

  @Option(
      names = "--start-values",
      arity = "1..*",
      paramLabel = "NAME VALUE",
      hideParamSyntax = true,
      description = "Pairs of a variable and its start value.")
  List<String> startValues = new ArrayList<>();

  @Option(
      names = "--input-file",
      paramLabel = "FILE",
      description =
          "Inputs over time, as CSV, .xlsx or .mat: a time column and one column per input.")
  @Nullable Path inputFile;

  @Mixin TimeOptions time = new TimeOptions();

  @Option(
      names = "--step",
      paramLabel = "SECONDS",
      description = "Between the rows of a file that has no time column.")
  @Nullable Double step;

  @Option(
      names = "--output-variables",
      arity = "1..*",
      paramLabel = "NAME",
      description = "The variables to write. Default: the outputs.")
  List<String> outputVariables = new ArrayList<>();

  @Mixin CsvOutput output;
  @Mixin ModelOption modelica;

  @Option(
      names = "--interface-type",
      paramLabel = "TYPE",
      description = "CoSimulation or ModelExchange.")
  @Nullable String interfaceType;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "For model exchange: adaptive (the default) or rk4.")
  String solver = "adaptive";

  @Option(
      names = "--relative-tolerance",
      paramLabel = "TOL",
      description = "Default: the FMU's, or 1e-6 under model exchange.")
  @Nullable Double tolerance;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Ends the run after this long. Default: when one call takes two minutes.")
  @Nullable Double timeout;

  @Option(names = "--fmi-logging", description = "Prints every FMI call.")
  boolean fmiLogging;

  @Option(names = "--debug-logging", description = "Turns on the FMU's own debug messages.")
  boolean debugLogging;

  @Override
  public Integer call() throws IOException {
    try (Scratch scratch = Scratch.create()) {
      return simulate(modelica.compiled(model, scratch, spec.commandLine().getErr()));
    }
  }

  private int simulate(Path file) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Double seconds = positive("--timeout", timeout);
    Duration limit = seconds == null ? null : Duration.ofNanos((long) (seconds * 1e9));
    Simulation simulation = new Simulation(request(file), limit, err::println);
    output.check(model, inputFile);
    output.write(spec.commandLine().getOut(), simulation::writeTo);
    if (simulation.failure().isPresent()) {
      if (output.isFile()) {
        err.println("note: the output file holds the rows up to the failure");
      }
      throw simulation.failure().get();
    }
    return 0;
  }

  private SimulationRequest request(Path file) {
    return new SimulationRequest(
        file.toString(),
        new SimulationRequest.Times(
            startTime,
            stopTime,
            positive("--output-interval", outputInterval),
            positive("--step-size", stepSize)),
        startValuePairs(),
        inputFile == null ? null : inputFile.toString(),
        time.hints(step),
        List.copyOf(outputVariables),
        new SimulationRequest.Method(
            interfaceType == null
                ? null
                : choice("interface type", interfaceType, InterfaceType.values()),
            choice("solver", solver, Solver.values()),
            tolerance),
        fmiLogging,
        debugLogging);
  }

  private Map<String, String> startValuePairs() {
    if (startValues.size() % 2 != 0) {
      throw new InvalidInputException(
          "--start-values takes pairs such as 'k 2', but '%s' has no value"
              .formatted(startValues.get(startValues.size() - 1)));
    }
    Map<String, String> pairs = new LinkedHashMap<>();
    for (int i = 0; i < startValues.size(); i += 2) {
      pairs.put(startValues.get(i), startValues.get(i + 1));
    }
    return pairs;
  }

  /** Letter case and hyphens do not matter. */
  private static <T> T choice(String kind, String typed, T[] choices) {
    List<String> names = new ArrayList<>();
    for (T choice : choices) {
      String name = choice.toString();
      if (name.equalsIgnoreCase(typed.replace("-", ""))) {
        return choice;
      }
      names.add(name.matches("[A-Z\\d]+") ? name.toLowerCase(Locale.ROOT) : name);
    }
    throw new InvalidInputException(
        "unknown " + kind + " '" + typed + "'; choose " + String.join(" or ", names));
  }

  private static @Nullable Double positive(String option, @Nullable Double value) {
    if (value != null && !(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException(option + " must be positive, not " + Numbers.plain(value));
    }
    return value;
  }
}
