package org.ngrcfmi.twin.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.ngrcfmi.data.Series;

/**
 * {@link StepMap#apply} for many states at once, with the same bits as a result. Every value is an
 * array with a lane per state, so each operation is a plain loop that the JIT vectorises.
 */
public final class LaneMap {
  private static final int TERMS = 4;

  private final FeatureProgram program;
  private final FeatureProgram.Operation[] operations;
  private final double[][] weights;

  /** For each group of four features, how many operations must be done before it. */
  private final int[] needed;

  private final int lanes;
  private final double[][] slots;
  private final double[][] features;
  private final double[][] change;

  /** {@code weights} has a row per signal and a column per feature. */
  public LaneMap(FeatureProgram program, Series weights, int lanes) {
    this.program = program;
    operations = new FeatureProgram.Operation[program.operations()];
    Arrays.setAll(operations, program::operation);
    needed = new int[(program.features() + TERMS - 1) / TERMS];
    for (int f = 0, done = 0; f < program.features(); f++) {
      done = Math.max(done, program.slotOf(f) - program.variables());
      needed[f / TERMS] = done;
    }
    this.lanes = lanes;
    // With its 16-byte header such an array fills whole cache lines, so neighbours align alike.
    int length = (lanes + 1) / 8 * 8 + 6;
    // Sums come in pairs, so an odd number of signals gets a spare one that nobody reads.
    change = new double[(weights.rows() + 1) / 2 * 2][length];
    slots = recycled(length);
    Arrays.fill(slots[0], 1);
    // The last group is filled up with terms that add nothing.
    features = new double[TERMS * needed.length][];
    Arrays.setAll(features, f -> slots[f < program.features() ? program.slotOf(f) : 0]);
    this.weights = new double[change.length][features.length];
    for (int signal = 0; signal < weights.rows(); signal++) {
      weights.copyRow(signal, this.weights[signal], 0);
    }
  }

  /** An array for each slot. Slots that are never needed together share one, to stay in cache. */
  private double[][] recycled(int length) {
    int first = 1 + program.variables();
    int[] lastGroup = new int[program.slots()];
    for (int group = 0, done = 0; group < needed.length; group++) {
      for (; done < needed[group]; done++) {
        lastGroup[operations[done].left()] = group;
        lastGroup[operations[done].right()] = group;
      }
      for (int f = TERMS * group; f < Math.min(TERMS * (group + 1), program.features()); f++) {
        lastGroup[program.slotOf(f)] = group;
      }
    }
    double[][] arrays = new double[program.slots()][];
    Deque<double[]> free = new ArrayDeque<>();
    for (int group = 0, slot = 0; group < needed.length; group++) {
      for (; slot < first + needed[group]; slot++) {
        arrays[slot] = free.isEmpty() ? new double[length] : free.pop();
      }
      for (int used = first; used < slot; used++) {
        if (lastGroup[used] == group) {
          free.push(arrays[used]);
        }
      }
    }
    return arrays;
  }

  /** Writes the next samples to {@code next}, whose arrays may be among the variables. */
  public void apply(double[][] variables, double[][] next) {
    for (int v = 0; v < variables.length; v++) {
      scale(slots[1 + v], variables[v], program.centre(v), program.factor(v));
    }
    int done = 0;
    for (int group = 0; group < needed.length; group++) {
      for (; done < needed[group]; done++) {
        FeatureProgram.Operation operation = operations[done];
        double[] result = slots[1 + variables.length + done];
        if (operation.sum()) {
          add(result, slots[operation.left()], slots[operation.right()]);
        } else {
          multiply(result, slots[operation.left()], slots[operation.right()]);
        }
      }
      for (int signal = 0; signal < change.length; signal += 2) {
        addFourTermsToTwoSums(signal, TERMS * group);
      }
    }
    for (int signal = 0; signal < next.length; signal++) {
      add(next[signal], variables[signal], change[signal]);
      Arrays.fill(change[signal], 0);
    }
  }

  /** The sums share each load of a feature. The JIT does not vectorise a longer loop body. */
  private void addFourTermsToTwoSums(int signal, int f) {
    double[] first = change[signal];
    double[] second = change[signal + 1];
    double[] a = features[f];
    double[] b = features[f + 1];
    double[] c = features[f + 2];
    double[] d = features[f + 3];
    double va = weights[signal][f];
    double vb = weights[signal][f + 1];
    double vc = weights[signal][f + 2];
    double vd = weights[signal][f + 3];
    double wa = weights[signal + 1][f];
    double wb = weights[signal + 1][f + 1];
    double wc = weights[signal + 1][f + 2];
    double wd = weights[signal + 1][f + 3];
    for (int i = 0; i < lanes; i++) {
      double x = first[i] + va * a[i] + vb * b[i] + vc * c[i] + vd * d[i];
      double y = second[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
      first[i] = x;
      second[i] = y;
    }
  }

  private void scale(double[] result, double[] values, double centre, double factor) {
    for (int i = 0; i < lanes; i++) {
      result[i] = (values[i] - centre) * factor;
    }
  }

  private void add(double[] result, double[] a, double[] b) {
    for (int i = 0; i < lanes; i++) {
      result[i] = a[i] + b[i];
    }
  }

  private void multiply(double[] result, double[] a, double[] b) {
    for (int i = 0; i < lanes; i++) {
      result[i] = a[i] * b[i];
    }
  }
}
