package org.ngrcfmi.twin;

import java.util.List;
import java.util.Objects;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.internal.VersionedJson;

/** All that defines a twin, in the shape of twin.json. */
record TwinFile(
    List<String> signals,
    List<String> inputs,
    double step,
    FeatureMap features,
    double ridge,
    Coverage coverage,
    Series weights) {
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
            && weights.columns() == FeatureCompiler.count(features, signals.size(), inputs.size()),
        "the weights do not match the signals and features");
    require(weights.isFinite(), "a weight is not finite");
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
