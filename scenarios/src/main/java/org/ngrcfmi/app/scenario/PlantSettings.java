package org.ngrcfmi.app.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ngrcfmi.experiment.FmuPlant;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/**
 * What a plant is and how it is stepped.
 *
 * @param inputs the twin's further inputs, each with its value in the goal and the trials
 * @param bounds where each variable must stay; outside, the plant has failed
 * @param stepping how its FMU is run, whichever file that is
 */
public record PlantSettings(
    double step,
    List<String> signals,
    String parameter,
    Map<String, Double> inputs,
    Map<String, Range> bounds,
    int subSteps,
    FmuPlant stepping) {
  private static final int MAX_SIGNALS = 64;

  static PlantSettings read(Node plant) {
    List<String> signals = names(plant.get("signals"));
    if (signals.isEmpty() || signals.size() > MAX_SIGNALS) {
      throw plant.get("signals").error("must name from 1 to " + MAX_SIGNALS + " variables");
    }
    String parameter = plant.get("parameter").text();
    Map<String, Double> inputs = plant.get("inputs").each(Node::number);
    if (signals.contains(parameter) || inputs.containsKey(parameter)) {
      throw plant.get("parameter").error("is '" + parameter + "', which is also a signal or input");
    }

    return new PlantSettings(
        plant.get("step").positive(),
        signals,
        parameter,
        inputs,
        plant.get("fails-when").each(PlantSettings::bound),
        plant.get("sub-steps").or(1, node -> node.integer(1, 100_000)),
        stepped(plant, ""));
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
    return new FmuPlant(
        file,
        stepping.startValues(),
        stepping.interfaceType(),
        stepping.solver(),
        stepping.tolerance(),
        stepping.timeout());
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
