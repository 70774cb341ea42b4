package org.ngrcfmi.app.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.learn.TwinSettings;
import picocli.CommandLine.Option;

/** The settings of a twin as options, named like the keys of a scenario's {@code twin} section. */
final class TwinSettingOptions {
  @Option(names = "--features", paramLabel = "KIND", description = "joint (default) or paper.")
  private @Nullable String features;

  @Option(names = "--order", paramLabel = "N", description = "The highest degree of a monomial.")
  private @Nullable Integer order;

  @Option(
      names = "--parameter-order",
      paramLabel = "N",
      description = "The highest degree of the monomials that inputs multiply.")
  private @Nullable Integer parameterOrder;

  @Option(names = "--taps", paramLabel = "K", description = "How many samples a step looks at.")
  private @Nullable Integer taps;

  @Option(names = "--spacing", paramLabel = "S", description = "Samples between taps.")
  private @Nullable Integer spacing;

  @Option(names = "--ridge", paramLabel = "BETA", description = "The penalty on the weights.")
  private @Nullable Double ridge;

  @Option(
      names = "--orders",
      paramLabel = "N",
      split = ",",
      description = "The paper's features: the degrees of the monomials.")
  private @Nullable List<Integer> orders;

  @Option(
      names = "--state-powers",
      paramLabel = "N",
      description = "The paper's features: the highest element-wise power.")
  private @Nullable Integer statePowers;

  @Option(
      names = "--gamma",
      paramLabel = "G",
      description = "The paper's features: the parameter's factor.")
  private @Nullable Double gamma;

  TwinSettings settings() {
    TwinSettings.Kind kind = features == null ? null : TwinSettings.Kind.of(features);
    return new TwinSettings(
        kind, order, parameterOrder, taps, spacing, ridge, orders, statePowers, gamma);
  }
}
