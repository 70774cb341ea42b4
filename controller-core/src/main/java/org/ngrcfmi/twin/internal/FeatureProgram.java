package org.ngrcfmi.twin.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Features as a straight-line program over numbered slots, so that one small interpreter serves
 * every feature map, here and in the controller FMU.
 *
 * <p>Slot 0 holds 1. Slots 1 to {@code variables} hold the scaled variables. Each operation fills
 * the next slot with the product or the sum of two earlier ones. A feature is a slot.
 */
public final class FeatureProgram {
  private final double[] centre;
  private final double[] factor;
  private final int[] left;
  private final int[] right;
  private final boolean[] sum;
  private final int[] features;

  /** Set once the program has run for a while, so that later runs begin with its compiled form. */
  volatile @Nullable Kernels kernels;

  private FeatureProgram(Builder builder) {
    centre = builder.centre;
    factor = builder.factor;
    left = builder.operations.stream().mapToInt(Operation::left).toArray();
    right = builder.operations.stream().mapToInt(Operation::right).toArray();
    sum = new boolean[left.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = builder.operations.get(i).sum();
    }
    features = builder.features.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The slots that one operation combines, and whether by sum or by product. */
  public record Operation(int left, int right, boolean sum) {}

  public int variables() {
    return centre.length;
  }

  public int operations() {
    return left.length;
  }

  public int slots() {
    return 1 + variables() + operations();
  }

  public int features() {
    return features.length;
  }

  public double centre(int variable) {
    return centre[variable];
  }

  public double factor(int variable) {
    return factor[variable];
  }

  /** False if scaling leaves every value of the variable as it is. */
  boolean scales(int variable) {
    return Double.compare(centre[variable], 0) != 0 || factor[variable] != 1;
  }

  public Operation operation(int index) {
    return new Operation(left[index], right[index], sum[index]);
  }

  public int slotOf(int feature) {
    return features[feature];
  }

  /** How often operations and features read a slot. */
  long readers(int slot) {
    return Stream.of(left, right, features)
        .flatMapToInt(Arrays::stream)
        .filter(s -> s == slot)
        .count();
  }

  /** Where each feature stands in a program that has the same variables and all these features. */
  public int[] positionsIn(FeatureProgram wider) {
    // At an arbitrary point, two features have the same bits only if they are the same product.
    var random = new SplittableRandom(1);
    double[] point = new double[centre.length];
    Arrays.setAll(point, v -> centre[v] + random.nextDouble(0.5, 1.5) / factor[v]);
    double[] mine = new double[slots()];
    double[] theirs = new double[wider.slots()];
    evaluate(point, mine);
    wider.evaluate(point, theirs);
    int[] positions = new int[features.length];
    int position = 0;
    for (int f = 0; f < features.length; f++) {
      while (theirs[wider.features[position]] != mine[features[f]]) {
        position++;
      }
      positions[f] = position++;
    }
    return positions;
  }

  /**
   * The same features, with each operation put off until one needs it, so that few values are alive
   * at once. Its derivatives add up in another order, and may differ in their last bits.
   */
  FeatureProgram inOrderOfUse() {
    var builder = new Builder(centre, factor);
    int[] moved = new int[slots()];
    for (int slot : features) {
      builder.feature(copy(slot, builder, moved));
    }
    return builder.build();
  }

  private int copy(int slot, Builder builder, int[] moved) {
    int i = slot - 1 - variables();
    if (i >= 0 && moved[slot] == 0) {
      int a = copy(left[i], builder, moved);
      int b = copy(right[i], builder, moved);
      moved[slot] = builder.append(new Operation(a, b, sum[i]));
    }
    return i < 0 ? slot : moved[slot];
  }

  /** Fills {@code slots} from the unscaled {@code variables}. */
  public void evaluate(double[] variables, double[] slots) {
    slots[0] = 1;
    for (int v = 0; v < centre.length; v++) {
      slots[1 + v] = (variables[v] - centre[v]) * factor[v];
    }
    operate(slots);
  }

  /** Fills the slots that follow the scaled variables. */
  void operate(double[] slots) {
    int first = 1 + centre.length;
    for (int i = 0; i < left.length; i++) {
      double a = slots[left[i]];
      double b = slots[right[i]];
      slots[first + i] = sum[i] ? a + b : a * b;
    }
  }

  /**
   * Reverse-mode differentiation at evaluated {@code slots}. On entry {@code adjoint} holds a
   * weight per slot; on return {@code adjoint[1 + v]} is the derivative of the weighted sum by the
   * unscaled variable v.
   */
  public void differentiate(double[] slots, double[] adjoint) {
    int first = 1 + centre.length;
    for (int i = left.length - 1; i >= 0; i--) {
      double weight = adjoint[first + i];
      adjoint[left[i]] += sum[i] ? weight : weight * slots[right[i]];
      adjoint[right[i]] += sum[i] ? weight : weight * slots[left[i]];
    }
    for (int v = 0; v < centre.length; v++) {
      adjoint[1 + v] *= factor[v];
    }
  }

  /** Assembles a program. Methods that make a value return its slot. */
  public static final class Builder {
    /** The slot that holds 1. */
    public static final int ONE = 0;

    private final double[] centre;
    private final double[] factor;
    private final List<Operation> operations = new ArrayList<>();
    private final List<Integer> features = new ArrayList<>();

    /** Variable v enters as {@code (value - centre[v]) * factor[v]}. */
    public Builder(double[] centre, double[] factor) {
      this.centre = centre.clone();
      this.factor = factor.clone();
    }

    public int variable(int index) {
      return 1 + index;
    }

    public int product(int a, int b) {
      return a == ONE ? b : append(new Operation(a, b, false));
    }

    public int sum(int a, int b) {
      return append(new Operation(a, b, true));
    }

    /**
     * The unique monomials of the variables {@code from} to before {@code to}, listed by degree
     * from 0.
     */
    public List<List<Integer>> monomials(int from, int to, int maxDegree) {
      record Monomial(int slot, int lastVariable) {}
      List<List<Integer>> byDegree = new ArrayList<>(List.of(List.of(ONE)));
      List<Monomial> previous = List.of(new Monomial(ONE, from));
      for (int degree = 1; degree <= maxDegree; degree++) {
        List<Monomial> current = new ArrayList<>();
        for (Monomial parent : previous) {
          for (int v = parent.lastVariable(); v < to; v++) {
            current.add(new Monomial(product(parent.slot(), variable(v)), v));
          }
        }
        byDegree.add(current.stream().map(Monomial::slot).toList());
        previous = current;
      }
      return byDegree;
    }

    public void feature(int slot) {
      features.add(slot);
    }

    public FeatureProgram build() {
      return new FeatureProgram(this);
    }

    private int append(Operation operation) {
      operations.add(operation);
      return centre.length + operations.size();
    }
  }
}
