package org.ngrcfmi.twin.internal;

import static org.ngrcfmi.twin.internal.LaneLoops.TERMS;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.FeatureProgram.Operation;

/**
 * {@link StepMap#apply} for many states at once, with the same bits as a result. Every value is an
 * array with a lane per state, so each operation is a plain loop that the JIT vectorises.
 */
public final class LaneMap {
  private final FeatureProgram program;
  private final Operation[] operations;
  private final double[][] weights;

  /** For each group of features, how many operations must be done before it. */
  private final int[] needed;

  /** Which operations begin a product, a sum with it and that sum's square: they share a pass. */
  private final boolean[] fused;

  private final LaneLoops loops;
  private final double[][] slots;
  private final double[][] features;
  private final double[][] change;

  /** {@code weights} has a row per signal and a column per feature. */
  public LaneMap(FeatureProgram source, Series weights, int lanes) {
    program = source.inOrderOfUse();
    operations = new Operation[program.operations()];
    Arrays.setAll(operations, program::operation);
    needed = new int[(program.features() + TERMS - 1) / TERMS];
    for (int f = 0, done = 0; f < program.features(); f++) {
      done = Math.max(done, program.slotOf(f) - program.variables());
      needed[f / TERMS] = done;
    }
    fused = new boolean[operations.length];
    fuse();
    loops = new LaneLoops(lanes);
    // Sums come in pairs, so an odd number of signals gets a spare one that nobody reads.
    int sums = (weights.rows() + 1) / 2 * 2;
    int[] homes = homes();
    double[][] arrays = loops.newArrays(sums + Arrays.stream(homes).max().orElseThrow() + 1);
    change = Arrays.copyOf(arrays, sums);
    slots = new double[homes.length][];
    Arrays.setAll(slots, slot -> arrays[sums + homes[slot]]);
    Arrays.fill(slots[0], 1);
    // The last group is filled up with terms that add nothing.
    features = new double[TERMS * needed.length][];
    Arrays.setAll(features, f -> slots[f < program.features() ? program.slotOf(f) : 0]);
    this.weights = new double[change.length][features.length];
    for (int signal = 0; signal < weights.rows(); signal++) {
      weights.copyRow(signal, this.weights[signal], 0);
    }
  }

  private void fuse() {
    for (int group = 0, done = 0; group < needed.length; group++) {
      while (done < needed[group]) {
        fused[done] = isShiftedAndSquared(done);
        done += fused[done] ? 3 : 1;
      }
      needed[group] = done;
    }
  }

  private boolean isShiftedAndSquared(int operation) {
    int product = 1 + program.variables() + operation;
    return operation + 2 < operations.length
        && !operations[operation].sum()
        && operations[operation + 1].sum()
        && operations[operation + 1].left() == product
        && operations[operation + 2].equals(new Operation(product + 1, product + 1, false))
        && program.readers(product) == 1;
  }

  /** Numbers each slot's array. Slots never needed together share one, to stay in cache. */
  private int[] homes() {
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
    int[] homes = new int[program.slots()];
    Deque<Integer> free = new ArrayDeque<>();
    for (int group = 0, slot = 0, count = 0; group < needed.length; group++) {
      for (; slot < first + needed[group]; slot++) {
        homes[slot] = free.isEmpty() ? count++ : free.pop();
      }
      for (int used = first; used < slot; used++) {
        if (lastGroup[used] == group) {
          free.push(homes[used]);
        }
      }
    }
    return homes;
  }

  /** Writes the next samples to {@code next}, whose arrays may be among the variables. */
  public void apply(double[][] variables, double[][] next) {
    for (int v = 0; v < variables.length; v++) {
      loops.scale(slots[1 + v], variables[v], program.centre(v), program.factor(v));
    }
    int done = 0;
    for (int group = 0; group < needed.length; group++) {
      while (done < needed[group]) {
        done += operate(done);
      }
      for (int signal = 0; signal < change.length; signal += 2) {
        loops.addTerms(change, signal, weights, features, TERMS * group);
      }
    }
    for (int signal = 0; signal < next.length; signal++) {
      loops.add(next[signal], variables[signal], change[signal]);
      Arrays.fill(change[signal], 0);
    }
  }

  /** Makes one pass over the lanes, and returns how many operations it has done. */
  private int operate(int index) {
    int slot = 1 + program.variables() + index;
    double[] a = slots[operations[index].left()];
    double[] b = slots[operations[index].right()];
    if (fused[index]) {
      double[] shift = slots[operations[index + 1].right()];
      loops.shiftAndSquare(slots[slot + 1], slots[slot + 2], a, b, shift);
      return 3;
    }
    if (operations[index].sum()) {
      loops.add(slots[slot], a, b);
    } else {
      loops.multiply(slots[slot], a, b);
    }
    return 1;
  }
}
