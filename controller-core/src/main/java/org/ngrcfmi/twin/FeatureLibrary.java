package org.ngrcfmi.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.FeatureProgram;

/**
 * Internal: one kind of {@link FeatureMap}, with all that training, selection and files need of it.
 * Each method is given only maps of the library's own {@link #type}.
 */
public abstract class FeatureLibrary {
  public static final int MAX_ORDER = 12;
  static final int MAX_FEATURES = 2000;

  public static List<FeatureLibrary> all() {
    return List.of(new JointLibrary(), new PaperLibrary());
  }

  public static FeatureLibrary of(FeatureMap map) {
    return all().stream()
        .filter(library -> library.type().isInstance(map))
        .findFirst()
        .orElseThrow(() -> new InvalidInputException("no feature library knows " + map));
  }

  /** The map's {@code kind} in a twin's file. */
  public abstract String name();

  /** The record that holds a map's settings. Its components are what the file stores. */
  abstract Class<? extends FeatureMap> type();

  /** The number of features, as a double because it may exceed every integer type. */
  abstract double count(FeatureMap map, int signals, int inputs);

  /** A program whose variables are the taps, newest first, and then the inputs. */
  abstract FeatureProgram compile(FeatureMap map, List<Spread> signals, List<Spread> inputs);

  /** For example "order 4, parameter order 1". The taps are left out. */
  public abstract String describe(FeatureMap map);

  /** The search raises the order from each of these maps. None keeps the library out of it. */
  public abstract List<FeatureMap> seeds(FeatureRequest request, int taps, int spacing);

  /**
   * The maps of one order that are worth trying, smallest first. They share the seed's taps.
   *
   * @param leader the best map of the lower orders
   * @param highestPower the highest power of an input that the recordings can support
   */
  public abstract List<FeatureMap> neighbours(
      FeatureRequest request,
      FeatureMap seed,
      int order,
      @Nullable FeatureMap leader,
      int highestPower);

  /** The smallest map that has all features of two neighbours, in the same order. */
  public abstract FeatureMap union(FeatureMap first, FeatureMap second);

  /**
   * The map's order, and then its degrees in the inputs. Empty unless any two maps with the same
   * taps have a {@link #union}.
   */
  public List<Integer> degrees(FeatureMap map) {
    return List.of();
  }

  /** The taps at which the search begins. */
  public int leastTaps() {
    return 1;
  }

  /** Compiles a map of any library, unless it is too large. */
  static FeatureProgram program(FeatureMap map, List<Spread> signals, List<Spread> inputs) {
    double count = of(map).count(map, signals.size(), inputs.size());
    if (count > MAX_FEATURES) {
      throw new InvalidInputException(
          "these settings make %s features and the limit is %s; lower the order or the taps"
              .formatted(Numbers.plain(count), MAX_FEATURES));
    }
    return of(map).compile(map, signals, inputs);
  }

  /** A builder whose variables have mean 0 and deviation 1. */
  static FeatureProgram.Builder standardised(int taps, List<Spread> signals, List<Spread> inputs) {
    List<Spread> variables = new ArrayList<>();
    for (int tap = 0; tap < taps; tap++) {
      variables.addAll(signals);
    }
    variables.addAll(inputs);
    return new FeatureProgram.Builder(
        variables.stream().mapToDouble(Spread::mean).toArray(),
        variables.stream().mapToDouble(spread -> 1 / spread.deviation()).toArray());
  }

  /** How many monomials there are, the constant included. */
  static double upToDegree(int variables, int degree) {
    double count = 1;
    for (int i = 1; i <= degree; i++) {
      count = count * (variables + i) / i;
    }
    return count;
  }

  public static List<Integer> range(int from, int to) {
    return IntStream.rangeClosed(from, to).boxed().toList();
  }

  public static <T> List<T> givenOr(@Nullable T given, List<T> otherwise) {
    return given != null ? List.of(given) : otherwise;
  }
}
