package org.ngrcfmi.twin;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Internal: what a user has decided about a twin's features and fit. Null leaves it open. */
public interface FeatureRequest {
  /** The {@link FeatureLibrary#name} of the features that were asked for, or are the default. */
  String library();

  /** Whether everything is left open. */
  boolean automatic();

  @Nullable Integer order();

  @Nullable Integer parameterOrder();

  @Nullable Integer taps();

  @Nullable Integer spacing();

  @Nullable Double ridge();

  @Nullable List<Integer> orders();

  @Nullable Integer statePowers();

  @Nullable Double gamma();
}
