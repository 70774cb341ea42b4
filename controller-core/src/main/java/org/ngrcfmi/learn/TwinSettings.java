package org.ngrcfmi.learn;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.twin.FeatureRequest;

/**
 * What a user has decided about a twin. Whatever is null is chosen automatically.
 *
 * @param features the feature map; if null, the paper's where one of its settings is given
 * @param order the highest degree of the monomials
 * @param parameterOrder joint features: the highest degree of the monomials that inputs multiply
 * @param taps how many samples a step looks at
 * @param spacing samples between taps
 * @param ridge the penalty β
 * @param orders paper's features: the degrees of the monomials, in place of {@code order}
 * @param statePowers paper's features: the highest element-wise power
 * @param gamma paper's features: the parameter's factor
 */
public record TwinSettings(
    @Nullable Kind features,
    @Nullable Integer order,
    @Nullable Integer parameterOrder,
    @Nullable Integer taps,
    @Nullable Integer spacing,
    @Nullable Double ridge,
    @Nullable List<Integer> orders,
    @Nullable Integer statePowers,
    @Nullable Double gamma)
    implements FeatureRequest {
  public static final TwinSettings AUTOMATIC =
      new TwinSettings(null, null, null, null, null, null, null, null, null);

  /** The feature maps. */
  public enum Kind {
    JOINT,
    PAPER;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    @JsonCreator
    public static Kind of(String label) {
      return values()[Names.indexOf("kind of features", label, List.of("joint", "paper"))];
    }
  }

  public TwinSettings {
    orders = orders == null ? null : List.copyOf(orders);
    boolean paperOnly = orders != null || statePowers != null || gamma != null;
    if (features == null) {
      features = paperOnly ? Kind.PAPER : Kind.JOINT;
    }
    if (features == Kind.JOINT && paperOnly) {
      throw new InvalidInputException(
          "orders, state powers and gamma belong to the paper's features, not the joint ones");
    }
    if (features == Kind.PAPER && parameterOrder != null) {
      throw new InvalidInputException(
          "a parameter order belongs to the joint features, not the paper's");
    }
    if (order != null && orders != null) {
      throw new InvalidInputException("give either an order or a list of orders, not both");
    }
    if (ridge != null && !(ridge > 0 && Double.isFinite(ridge))) {
      throw new InvalidInputException("the ridge penalty must be positive, not " + ridge);
    }
  }

  @Override
  public String library() {
    return requireNonNull(features).label();
  }

  @Override
  public boolean automatic() {
    return equals(AUTOMATIC);
  }
}
