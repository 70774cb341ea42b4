package org.ngrcfmi.twin;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.VersionedJson;

/**
 * All that defines a twin, in the shape of twin.json.
 *
 * @param held the value of each input until a run sets it; if null, its training mean
 * @param evidence null for a twin that was fitted without a selection
 * @param measured see {@link Twin#measured}
 */
record TwinFile(
    List<String> signals,
    List<String> inputs,
    double step,
    FeatureMap features,
    double ridge,
    Coverage coverage,
    Series weights,
    @Nullable List<Double> held,
    @Nullable Evidence evidence,
    @Nullable MeasuredTwin measured) {
  static final VersionedJson<TwinFile> FORMAT = new VersionedJson<>("ngrc-twin", 1, TwinFile.class);

  TwinFile {
    signals = List.copyOf(signals);
    inputs = List.copyOf(inputs);
    Objects.requireNonNull(features);
    require(step > 0 && Double.isFinite(step), "the step is not positive");
    require(
        !inputs.isEmpty()
            && coverage.signals().size() == signals.size()
            && coverage.inputs().size() == inputs.size(),
        "the coverage does not match the signals and inputs");
    require(
        held == null || held.size() == inputs.size(), "the held values do not match the inputs");
    require(
        evidence == null || evidence.inputValues().size() == inputs.size(),
        "the evidence does not match the inputs");
    require(!coverage.anchors().isEmpty(), "there is no anchor");
    for (Coverage.Anchor anchor : coverage.anchors()) {
      require(
          anchor.inputs().size() == inputs.size()
              && anchor.history().columns() == signals.size()
              && anchor.history().rows() >= features.historyLength(),
          "an anchor does not match the signals and features");
    }
    require(
        weights.rows() == signals.size()
            && weights.columns()
                == FeatureLibrary.of(features).count(features, signals.size(), inputs.size()),
        "the weights do not match the signals and features");
    require(
        measured == null
            || (measured.causal().twin().signals().equals(signals)
                && measured.causal().twin().inputs().equals(inputs)),
        "the driven twin has other signals or inputs");
    require(weights.isFinite(), "a weight is not finite");
  }

  TwinFile with(@Nullable List<Double> newHeld, @Nullable Evidence newEvidence) {
    return new TwinFile(
        signals, inputs, step, features, ridge, coverage, weights, newHeld, newEvidence, measured);
  }

  TwinFile with(MeasuredTwin other) {
    return new TwinFile(
        signals, inputs, step, features, ridge, coverage, weights, held, evidence, other);
  }

  TwinFile of(Evidence.Peer peer) {
    var seen = new Coverage(coverage.signals(), coverage.inputs(), peer.anchors());
    return new TwinFile(
        signals,
        inputs,
        step,
        peer.features(),
        peer.ridge(),
        seen,
        peer.weights(),
        held,
        null,
        null);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
