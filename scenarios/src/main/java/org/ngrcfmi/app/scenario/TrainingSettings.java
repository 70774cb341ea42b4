package org.ngrcfmi.app.scenario;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which runs to record.
 *
 * @param values for each run, the parameter and the further inputs, in the twin's order
 * @param repeats runs at each of those, from different random starts
 * @param switchEvery samples after which a run jumps to another of the values; null for never
 * @param noise added to the recordings, in deviations of each signal
 * @param excitation the amplitude of an actuator's excitation, where it is not to be found by trial
 */
public record TrainingSettings(
    List<Map<String, Double>> values,
    int samples,
    int repeats,
    Map<String, Range> startRanges,
    @Nullable Integer switchEvery,
    double noise,
    Map<String, Double> excitation) {
  private static final long MAX_NUMBERS = 10_000_000;
  private static final int MAX_RUNS = 1000;

  static TrainingSettings read(Node training, PlantSettings plant) {
    Node list = training.get("values");
    List<Map<String, Double>> values = list.items().stream().map(v -> point(v, plant)).toList();
    if (values.stream().map(point -> point.get(plant.parameter())).distinct().count() < 2) {
      throw list.error("needs two or more different values of " + plant.parameter());
    }
    var settings =
        new TrainingSettings(
            values,
            training.get("samples").or(2000, node -> node.integer(20, 1_000_000)),
            training.get("repeats").or(1, node -> node.integer(1, MAX_RUNS)),
            training.get("start-ranges").each(Range::read),
            training.get("switch-every").optional(node -> node.integer(1, 1_000_000)),
            training.get("noise").or(0.0, Node::nonNegative),
            training.get("excitation").each(Node::positive));
    long runs = (long) values.size() * settings.repeats;
    int columns = plant.signals().size() + plant.twinInputs().size();
    if (runs > MAX_RUNS || runs * settings.samples * columns > MAX_NUMBERS) {
      throw training.error(
          "asks for %s runs of %s samples; the limits are 1,000 runs and ten million numbers"
              .formatted(runs, settings.samples));
    }
    return settings;
  }

  private static Map<String, Double> point(Node value, PlantSettings plant) {
    Map<String, Double> point = new LinkedHashMap<>();
    point.put(plant.parameter(), (value.isMap() ? value.get(plant.parameter()) : value).number());
    point.putAll(plant.inputs());
    if (value.isMap()) {
      point.putAll(value.allowOnly(plant.twinInputs()).each(Node::number));
    }
    return point;
  }
}
