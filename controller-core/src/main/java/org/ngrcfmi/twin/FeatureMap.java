package org.ngrcfmi.twin;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.annotation.JsonTypeIdResolver;
import java.util.List;
import org.ngrcfmi.data.InvalidInputException;

/** How recent samples and the inputs become the features that a twin weighs. */
@JsonTypeInfo(use = JsonTypeInfo.Id.CUSTOM, property = "kind")
@JsonTypeIdResolver(FeatureKinds.class)
public interface FeatureMap {
  /** How many samples a step looks at: the present one and earlier ones. */
  int taps();

  /** Samples between neighbouring taps. */
  int spacing();

  /** How many consecutive samples a twin needs before it can step. */
  default int historyLength() {
    return (taps() - 1) * spacing() + 1;
  }

  /**
   * On standardised variables: all monomials of the taps up to {@code order}, and each monomial of
   * the inputs up to {@code parameterPower} times the monomials of the taps up to {@code
   * parameterOrder}.
   */
  record Joint(int taps, int spacing, int order, int parameterOrder, int parameterPower)
      implements FeatureMap {
    public Joint {
      requireTaps(taps, spacing);
      requireWithin("order", order, 1, 12);
      requireWithin("parameter order", parameterOrder, 0, order);
      requireWithin("parameter power", parameterPower, 1, 4);
    }

    /** A map that is linear in the inputs. */
    public Joint(int taps, int spacing, int order, int parameterOrder) {
      this(taps, spacing, order, parameterOrder, 1);
    }
  }

  /**
   * The map of Köglmayr, Haluszczynski and Räth, on unscaled variables: the monomials of the given
   * {@code orders}, each plus {@code gamma} times the parameter, raised to every power up to {@code
   * statePowers}, and a bias.
   */
  record Paper(int taps, int spacing, List<Integer> orders, int statePowers, double gamma)
      implements FeatureMap {
    public Paper {
      requireTaps(taps, spacing);
      orders = orders.stream().distinct().sorted().toList();
      requireWithin("number of orders", orders.size(), 1, 12);
      orders.forEach(order -> requireWithin("order", order, 1, 12));
      requireWithin("state powers", statePowers, 1, 12);
      if (!Double.isFinite(gamma) || gamma == 0) {
        throw new InvalidInputException("gamma must be a number other than 0, not " + gamma);
      }
    }
  }

  private static void requireTaps(int taps, int spacing) {
    requireWithin("taps", taps, 1, 64);
    requireWithin("spacing", spacing, 1, 10_000);
  }

  private static void requireWithin(String name, int value, int min, int max) {
    if (value < min || value > max) {
      throw new InvalidInputException(
          name + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
