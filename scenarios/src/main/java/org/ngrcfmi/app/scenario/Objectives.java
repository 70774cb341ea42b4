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
  /**
   * What an objective may leave out.
   *
   * @param steps how many samples after its schedule a transition may last
   * @param band the frequencies of the spectral entropy, in Hz
   */
  record Defaults(int steps, Range band) {
    /** The meaning of a scenario in version 1 of the format. */
    static final Defaults VERSION_1 = new Defaults(250, new Range(0.1, 2));

    /** All of the planned samples, and all frequencies that the sampling resolves but the mean. */
    static Defaults of(int horizon, Node objectives, double step) {
      int window = window(objectives.get("shortest-transient"));
      // The Hann window spreads the mean over the first two bins.
      return new Defaults(horizon, new Range(2 / (window * step), 0.5 / step));
    }

    Defaults with(Node settlingSteps) {
      return new Defaults(settlingSteps.or(steps, node -> node.integer(0, 200_000)), band);
    }
  }

  private Objectives() {}

  /** {@code moving} is how long the parameter's schedule lasts, in seconds. */
  static List<Objective> read(
      Node node, PlantSettings plant, String observe, double moving, Defaults defaults) {
    double fast = Double.parseDouble(Numbers.plain(moving + defaults.steps() * plant.step()));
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
                    objectives.add(
                        shortestTransient(settings, plant, observe, within, defaults.band()));
                case "dimension-below" -> objectives.add(dimensionBelow(settings));
                default -> objectives.addAll(withinBounds(settings, plant));
              }
            });
    return objectives.isEmpty()
        ? List.of(new Objective.FastestSettling(fast))
        : List.copyOf(objectives);
  }

  private static Objective shortestTransient(
      Node node, PlantSettings plant, String observe, double within, Range usualBand) {
    String signal = node.get("signal").or(observe, Node::text);
    node.get("signal").checked(() -> Names.indexOf("signal", signal, plant.signals()));
    SpectralEntropy paper = SpectralEntropy.PAPER;
    Range band = node.get("band").or(usualBand, Range::read);
    int window = window(node);
    int hop = node.get("hop").or(paper.hop(), n -> n.integer(1, 100_000));
    double threshold = node.get("threshold").or(paper.threshold(), Node::positive);
    return new Objective.ShortestTransient(
        signal,
        within,
        node.checked(() -> new SpectralEntropy(window, hop, band.min(), band.max(), threshold)));
  }

  private static int window(Node transientSettings) {
    return transientSettings
        .get("window")
        .or(SpectralEntropy.PAPER.window(), n -> n.integer(4, 100_000));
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
