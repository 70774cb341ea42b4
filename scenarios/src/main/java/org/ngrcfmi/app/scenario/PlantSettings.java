package org.ngrcfmi.app.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.experiment.FmuPlant;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/**
 * What a plant is and how it is stepped.
 *
 * @param fmu an absolute path, a bare file name for a shipped plant, or null if there is none
 * @param inputs the twin's further inputs, each with its value in the goal and the trials
 * @param bounds where each variable must stay; outside, the plant has failed
 * @param timeout seconds that one call into the plant may take
 */
public record PlantSettings(
    @Nullable String fmu,
    double step,
    List<String> signals,
    String parameter,
    Map<String, Double> inputs,
    Map<String, Range> bounds,
    Map<String, String> startValues,
    @Nullable InterfaceType interfaceType,
    Solver solver,
    int subSteps,
    @Nullable Double tolerance,
    double timeout) {
  private static final int MAX_SIGNALS = 64;

  static PlantSettings read(Node plant, Optional<Path> folder) {
    List<String> signals = names(plant.get("signals"));
    if (signals.isEmpty() || signals.size() > MAX_SIGNALS) {
      throw plant.get("signals").error("must name from 1 to " + MAX_SIGNALS + " variables");
    }
    String parameter = plant.get("parameter").text();
    Map<String, Double> inputs = plant.get("inputs").each(Node::number);
    if (signals.contains(parameter) || inputs.containsKey(parameter)) {
      throw plant.get("parameter").error("is '" + parameter + "', which is also a signal or input");
    }
    FmuPlant stepped = stepped(plant, "");
    return new PlantSettings(
        locate(plant, folder),
        plant.get("step").positive(),
        signals,
        parameter,
        inputs,
        plant.get("fails-when").each(PlantSettings::bound),
        stepped.startValues(),
        stepped.interfaceType(),
        stepped.solver(),
        plant.get("sub-steps").or(1, node -> node.integer(1, 100_000)),
        stepped.tolerance(),
        stepped.timeout());
  }

  /** The keys that say how the FMU in {@code file} is run, whatever the goal. */
  static FmuPlant stepped(Node plant, String file) {
    return new FmuPlant(
        file,
        plant.get("start-values").each(Node::text),
        plant.get("interface").optional(node -> node.choice(InterfaceType.class)),
        plant.get("solver").or(Solver.ADAPTIVE, node -> node.choice(Solver.class)),
        plant.get("tolerance").optional(Node::positive),
        plant.get("timeout").or(FmuPlant.DEFAULT_TIMEOUT, Node::positive));
  }

  public FmuPlant stepped(String file) {
    return new FmuPlant(file, startValues, interfaceType, solver, tolerance, timeout);
  }

  /** The plant's file; for a shipped plant, just its name. */
  public Path file() {
    return file(fmu);
  }

  static Path file(@Nullable String fmu) {
    if (fmu == null) {
      throw new InvalidInputException("the scenario names no plant: 'plant.fmu' is missing");
    }
    return Path.of(fmu);
  }

  /** The parameter, then the further inputs. */
  public List<String> twinInputs() {
    List<String> names = new ArrayList<>(List.of(parameter));
    names.addAll(inputs.keySet());
    return List.copyOf(names);
  }

  public static List<String> names(Node list) {
    List<String> names = new ArrayList<>();
    for (Node item : list.items()) {
      if (names.contains(item.text())) {
        throw item.error("names '" + item.text() + "' twice");
      }
      names.add(item.text());
    }
    return List.copyOf(names);
  }

  /** A bare name with no such file beside the scenario is left for the shipped plants. */
  static @Nullable String locate(Node plant, Optional<Path> folder) {
    if (!plant.get("fmu").isPresent()) {
      return null;
    }
    String portable = plant.get("fmu").text().replace('\\', '/');
    Path file = folder.orElse(Path.of("")).resolve(portable).toAbsolutePath().normalize();
    boolean shipped = ShippedPlants.contains(portable) && (folder.isEmpty() || !Files.exists(file));
    return shipped ? portable : file.toString();
  }

  static Range bound(Node rule) {
    var range =
        new Range(
            rule.get("below").or(Double.NEGATIVE_INFINITY, Node::number),
            rule.get("above").or(Double.POSITIVE_INFINITY, Node::number));
    if (rule.entries().isEmpty() || range.min() >= range.max()) {
      throw rule.error("needs 'below', 'above', or a 'below' that is less than its 'above'");
    }
    return range;
  }
}
