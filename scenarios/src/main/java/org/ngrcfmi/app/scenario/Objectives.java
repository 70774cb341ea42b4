package org.ngrcfmi.app.scenario;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.measure.SpectralEntropy;
import org.ngrcfmi.plan.Objective;

/** Reads a goal's objectives. */
final class Objectives {
  /** A transition counts as fast if it is over this many samples after its schedule. */
  private static final int FAST_STEPS = 250;

  private Objectives() {}

  /** {@code moving} is how long the parameter's schedule lasts, in seconds. */
  static List<Objective> read(Node node, PlantSettings plant, String observe, double moving) {
    double fast = Double.parseDouble(Numbers.plain(moving + FAST_STEPS * plant.step()));
    List<Objective> objectives = new ArrayList<>();
    node.entries()
        .forEach(
            (kind, settings) -> {
              double within =
                  kind.equals("within-bounds")
                      ? fast
                      : settings.get("within").or(fast, Node::nonNegative);
              switch (kind) {
                case "fastest-settling" -> objectives.add(new Objective.FastestSettling(within));
                case "shortest-transient" ->
                    objectives.add(shortestTransient(settings, plant, observe, within));
                case "dimension-below" -> objectives.add(dimensionBelow(settings));
                default -> objectives.addAll(withinBounds(settings, plant));
              }
            });
    return objectives.isEmpty()
        ? List.of(new Objective.FastestSettling(fast))
        : List.copyOf(objectives);
  }

  private static Objective shortestTransient(
      Node node, PlantSettings plant, String observe, double within) {
    String signal = node.get("signal").or(observe, Node::text);
    node.get("signal").checked(() -> Names.indexOf("signal", signal, plant.signals()));
    SpectralEntropy paper = SpectralEntropy.PAPER;
    Range band = node.get("band").or(new Range(paper.lowHz(), paper.highHz()), Range::read);
    int window = node.get("window").or(paper.window(), n -> n.integer(4, 100_000));
    int hop = node.get("hop").or(paper.hop(), n -> n.integer(1, 100_000));
    double threshold = node.get("threshold").or(paper.threshold(), Node::positive);
    return new Objective.ShortestTransient(
        signal,
        within,
        node.checked(() -> new SpectralEntropy(window, hop, band.min(), band.max(), threshold)));
  }

  private static Objective dimensionBelow(Node node) {
    Range radii = node.get("radii").optional(Range::read);
    return new Objective.DimensionBelow(
        node.get("threshold").optional(Node::positive),
        node.get("window").or(500, n -> n.integer(10, 10_000)),
        radii == null
            ? null
            : node.checked(() -> CorrelationDimension.between(radii.min(), radii.max())),
        node.get("seconds").optional(Node::positive));
  }

  private static List<Objective> withinBounds(Node node, PlantSettings plant) {
    if (node.entries().isEmpty()) {
      throw node.error("needs a signal with a min or a max");
    }
    List<Objective> objectives = new ArrayList<>();
    node.allowOnly(plant.signals())
        .entries()
        .forEach(
            (signal, bounds) -> {
              Double min = bounds.get("min").optional(Node::number);
              Double max = bounds.get("max").optional(Node::number);
              objectives.add(bounds.checked(() -> new Objective.WithinBounds(signal, min, max)));
            });
    return objectives;
  }
}
