package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.Lookahead;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The feed-forward and the gains along a live reference: what a planned track has in its tables,
 * computed as the reference grows.
 *
 * <p>The LQR gains come in blocks of samples. While one block is in use, the Riccati recursion runs
 * backwards over the next few, and keeps the gains of the first of them.
 */
public final class LiveCommands {
  /** The samples of a block, and how many blocks the recursion covers. */
  public static final int BLOCK = 64;

  public static final int SWEPT = 3;

  /** Keeps the least-squares problem regular if actuators do the same, as a share of strength. */
  private static final double DAMPING = 1e-12;

  /**
   * The design.
   *
   * @param inverts whether the feed-forward cancels the model's drift from the reference
   * @param controlWeight of LQR, or 0 for a law without scheduled gains
   * @param scales each signal's unit of error
   * @param strengths the mean squared effect of one unit of each command
   */
  public record Tables(
      boolean inverts, double controlWeight, List<Double> scales, List<Double> strengths) {
    /** Writes what {@code law/livecommands.c} reads. */
    public void write(Section out) {
      out.add(inverts).add(controlWeight).add(scales).add(strengths);
    }
  }

  private final Tables tables;
  private final PlantModel model;
  private final Lookahead ahead;
  private final int signals;
  private final int size;
  private final int commands;

  /** Per command: its gain on each element of the state, and then its correction. */
  private final int width;

  private final LinearFeedback.Row row;
  private final double[] state;
  private final double[] a;
  private final double[] b;
  private final double[] drift;
  private final double[] system;
  private final double[] solved;
  private final double[] product;
  private final double[] cost;
  private final double[] blocks;

  /** The sample within two blocks, which take turns. */
  private int clock;

  public LiveCommands(Tables tables, PlantModel model, Lookahead ahead) {
    this.tables = tables;
    this.model = model;
    this.ahead = ahead;
    signals = model.signals();
    size = model.stateSize();
    commands = tables.strengths().size();
    width = size + 1;
    boolean scheduled = tables.controlWeight() > 0;
    row = new LinearFeedback.Row(size, commands, scheduled);
    state = new double[size];
    b = new double[size * commands];
    drift = new double[signals];
    system = new double[commands * commands];
    solved = new double[commands * width];
    a = new double[scheduled ? size * width : 0];
    product = new double[scheduled ? size * Math.max(width, commands) : 0];
    cost = new double[a.length];
    blocks = new double[scheduled ? 2 * BLOCK * solved.length : 0];
  }

  public void start() {
    clock = 0;
    Arrays.fill(blocks, 0);
  }

  /** Does one sample's work, and returns the law at the row that is commanded. */
  public LinearFeedback.Row at(int offset) {
    for (int i = 0; blocks.length > 0 && i < SWEPT; i++) {
      sweep(offset - clock % BLOCK, (SWEPT + 1) * BLOCK - 1 - SWEPT * (clock % BLOCK) - i);
    }
    feedForward(offset);
    ahead.history(offset, row.planned());
    for (int j = 0; blocks.length > 0 && j < commands; j++) {
      int at = (clock * commands + j) * width;
      for (int i = 0; i < size; i++) {
        row.gains()[j * size + i] = blocks[at + i] / scale(i);
      }
      row.feedForward()[j] -= blocks[at + size];
    }
    clock = (clock + 1) % (2 * BLOCK);
    return row;
  }

  /**
   * Linearises the model at a row, and leaves in {@link #drift} what the commands cannot cancel.
   */
  private void feedForward(int offset) {
    model.nominal(ahead.parameter(offset + 1), row.feedForward());
    if (!tables.inverts()) {
      return;
    }
    ahead.history(offset, state);
    model.advance(state, row.feedForward());
    model.linearise();
    for (int s = 0; s < signals; s++) {
      drift[s] = (state[s] - ahead.get(offset + 1, s)) / scale(s);
      for (int j = 0; j < commands; j++) {
        b[s * commands + j] = model.byCommand(s, j) / scale(s);
      }
    }
    for (int j = 0; j < commands; j++) {
      solved[2 * j] = 0;
      solved[2 * j + 1] = 0;
      for (int s = 0; s < signals; s++) {
        solved[2 * j] += b[s * commands + j] * drift[s];
        solved[2 * j + 1] += b[s * commands + j] * (model.byParameter(s) / scale(s));
      }
    }
    effectTimes(b, commands, system);
    solve(DAMPING, 2);
    for (int j = 0; j < commands; j++) {
      row.feedForward()[j] -= solved[2 * j];
      row.disturbance()[j] = -solved[2 * j + 1];
      for (int s = 0; s < signals; s++) {
        drift[s] -= b[s * commands + j] * solved[2 * j];
      }
    }
  }

  /**
   * One step back, at the row {@code index} after {@code first}. The cost to go from an error e is
   * eᵀ·P·e + 2·pᵀ·e. {@link #cost} is [P p], and {@link #a} is [A drift].
   */
  private void sweep(int first, int index) {
    if (index == (SWEPT + 1) * BLOCK - 1) {
      Arrays.fill(cost, 0);
    }
    for (int s = 0; s < signals; s++) {
      cost[s * width + s] += 1;
    }
    feedForward(first + index);
    Arrays.fill(a, 0);
    for (int s = 0; s < signals; s++) {
      for (int v = 0; v < model.tapVariables(); v++) {
        a[s * width + model.stateIndex(v)] = model.byTap(s, v) * scale(v) / scale(s);
      }
      a[s * width + size] = drift[s];
    }
    for (int i = signals; i < size; i++) {
      a[i * width + i - signals] = 1;
    }
    costTimes(b, commands);
    effectTimes(product, commands, system);
    slope();
    effectTimes(product, width, solved);
    solve(tables.controlWeight(), width);
    if (index < 2 * BLOCK) {
      int slot = (clock - clock % BLOCK + index) % (2 * BLOCK);
      System.arraycopy(solved, 0, blocks, slot * solved.length, solved.length);
    }
    closeLoop();
  }

  /** This form keeps P symmetric and positive under rounding. */
  private void closeLoop() {
    for (int i = 0; i < signals * width; i++) {
      for (int j = 0; j < commands; j++) {
        a[i] -= b[i / width * commands + j] * solved[j * width + i % width];
      }
    }
    slope();
    for (int i = 0; i < size * width; i++) {
      double sum = 0;
      for (int k = 0; k < size; k++) {
        sum += a[k * width + i / width] * product[k * width + i % width];
      }
      for (int j = 0; j < commands; j++) {
        double weight = tables.controlWeight() * tables.strengths().get(j);
        sum += solved[j * width + i / width] * weight * solved[j * width + i % width];
      }
      cost[i] = sum;
    }
  }

  /** {@link #product} = [P·A, P·drift + p]. */
  private void slope() {
    costTimes(a, width);
    for (int i = 0; i < size; i++) {
      product[i * width + size] += cost[i * width + size];
    }
  }

  private void costTimes(double[] right, int columns) {
    for (int i = 0; i < size; i++) {
      for (int column = 0; column < columns; column++) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
          sum += cost[i * width + k] * right[k * columns + column];
        }
        product[i * columns + column] = sum;
      }
    }
  }

  /** {@code to} = Bᵀ·{@code right}. Commands act only on the newest sample. */
  private void effectTimes(double[] right, int columns, double[] to) {
    for (int i = 0; i < commands * columns; i++) {
      double sum = 0;
      for (int s = 0; s < signals; s++) {
        sum += b[s * commands + i / columns] * right[s * columns + i % columns];
      }
      to[i] = sum;
    }
  }

  /** Divides {@link #solved} by the positive definite {@link #system} + weight · strengths. */
  private void solve(double weight, int columns) {
    for (int j = 0; j < commands; j++) {
      system[j * commands + j] += weight * tables.strengths().get(j);
    }
    for (int pivot = 0; pivot < commands; pivot++) {
      for (int j = 0; j < commands; j++) {
        double factor =
            j == pivot ? 0 : system[j * commands + pivot] / system[pivot * commands + pivot];
        for (int k = pivot + 1; k < commands; k++) {
          system[j * commands + k] -= factor * system[pivot * commands + k];
        }
        for (int k = 0; k < columns; k++) {
          solved[j * columns + k] -= factor * solved[pivot * columns + k];
        }
      }
    }
    for (int i = 0; i < commands * columns; i++) {
      solved[i] /= system[i / columns * (commands + 1)];
    }
  }

  private double scale(int element) {
    return tables.scales().get(element % signals);
  }
}
