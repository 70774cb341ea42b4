package org.ngrcfmi.learn.internal.driven;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * Fits twins with given taps to the rows of some runs. Contiguous blocks are left out of the fit,
 * and choose how many features to keep.
 */
public final class DrivenFit {
  private static final int MAX_FEATURES = 70;
  private static final int BLOCK = 25;
  private static final int LEAVE_OUT_EVERY = 5;
  private static final int CHECK_STEPS = 8;
  private static final int CHECK_STARTS = 200;

  /** The fewest features whose error is within this factor of the least are kept. */
  private static final double PARSIMONY = 1.15;

  /** A row whose change is over this many times the usual one counts by its relative error. */
  private static final double LARGE_CHANGE = 3;

  /**
   * Friction turns over within about this part of a speed's usual size. A steeper one fits better,
   * but its slope at rest would have the law hunt.
   */
  private static final double FRICTION_STEEPNESS = 16;

  /** A row of a run that has a next one. */
  public record Row(Run run, int index) {}

  /**
   * A twin and how well it predicts the left-out blocks.
   *
   * @param errors per signal, over a few samples and as a share of its change in that time
   */
  public record Fitted(Taps taps, DrivenTwin twin, List<Double> errors) {
    public double error() {
      return Math.sqrt(errors.stream().mapToDouble(e -> e * e).average().orElseThrow());
    }
  }

  private final Recordings data;
  private final Taps taps;
  private final List<Row> leftOut;
  private final Series rows;
  private final List<Spread> box;
  private final List<BoundedFeature> bounded = new ArrayList<>();
  private final List<Double> changes = new ArrayList<>();
  private final ForwardSelection selection;
  private final Series slopes;
  private final int linearFeatures;

  private DrivenFit(Recordings data, Taps taps, List<Row> fitted, List<Row> leftOut) {
    this.data = data;
    this.taps = taps;
    this.leftOut = leftOut;
    rows =
        Series.of(
            fitted.stream().map(r -> taps.variables(r.run(), r.index())).toArray(double[][]::new));
    box = Spread.ofColumns(List.of(rows));
    double[][] variables = new double[rows.columns()][];
    for (int v = 0; v < variables.length; v++) {
      double centre = DrivenModel.centre(box.get(v));
      double factor = DrivenModel.factor(box.get(v));
      variables[v] = Arrays.stream(rows.column(v)).map(x -> (x - centre) * factor).toArray();
    }
    double[][] targets = new double[taps.signals().size()][];
    double[] largest = new double[fitted.size()];
    for (int s = 0; s < targets.length; s++) {
      int signal = taps.signals().get(s);
      targets[s] = fitted.stream().mapToDouble(row -> change(row, signal, 1)).toArray();
      double usual = usualSize(targets[s]);
      changes.add(usual);
      for (int i = 0; usual > 0 && i < largest.length; i++) {
        largest[i] = Math.max(largest[i], Math.abs(targets[s][i]) / (LARGE_CHANGE * usual));
      }
    }
    double[] weights = new double[fitted.size()];
    Arrays.setAll(weights, i -> 1 / Math.max(1, largest[i]));
    selection = new ForwardSelection(variables, targets.length * taps.samples(), targets, weights);
    linearFeatures = selection.monomials().size();
    slopes = slopes();
  }

  /**
   * A fit to at most {@code most} of the rows, or nothing if too few of them have their history.
   */
  public static Optional<DrivenFit> of(Recordings data, Taps taps, List<Row> rows, int most) {
    List<Row> usable = rows.stream().filter(row -> row.index() >= taps.firstRow()).toList();
    List<Row> fitted = new ArrayList<>();
    List<Row> leftOut = new ArrayList<>();
    for (int i = 0; i < usable.size(); i++) {
      (i / BLOCK % LEAVE_OUT_EVERY == 2 ? leftOut : fitted).add(usable.get(i));
    }
    int variables =
        taps.signals().size() * taps.samples() + data.inputs().size() * (taps.inputs() + 1);
    return leftOut.size() < BLOCK || fitted.size() < 5 * variables
        ? Optional.empty()
        : Optional.of(
            new DrivenFit(data, taps, thinned(fitted, most), thinned(leftOut, CHECK_STARTS)));
  }

  public Fitted linear() {
    return checked(linearFeatures);
  }

  /**
   * Adds dry friction: a step about zero in each signal and change that takes both signs, since any
   * may be a speed. No polynomial comes close to that. Products may follow.
   */
  public Fitted withFriction() {
    for (int v = 0; v < taps.signals().size() * taps.samples(); v++) {
      Spread spread = box.get(v);
      if (spread.min() < 0 && spread.max() > 0) {
        double rate = FRICTION_STEEPNESS / Math.hypot(spread.mean(), spread.deviation());
        bounded.add(new BoundedFeature(BoundedFeature.Kind.SIGMOID, v, 0, rate));
      }
    }
    selection.addColumns(
        bounded.stream()
            .map(one -> Arrays.stream(rows.column(one.variable())).map(one::value).toArray())
            .toList());
    return checked(selection.monomials().size());
  }

  /** The twin with products, as far as they help on the left-out blocks. */
  public Fitted nonlinear() {
    selection.addProducts(linearFeatures + MAX_FEATURES);
    int all = selection.monomials().size();
    List<Fitted> sizes = new ArrayList<>();
    for (int count = linearFeatures; count < all; count += 2 + (count - linearFeatures) / 4) {
      sizes.add(checked(count));
    }
    sizes.add(checked(all));
    double least = sizes.stream().mapToDouble(Fitted::error).min().orElseThrow();
    return sizes.stream().filter(fit -> fit.error() <= PARSIMONY * least).findFirst().orElseThrow();
  }

  private Series slopes() {
    double[][] weights = selection.solve(linearFeatures);
    double[][] result = new double[weights.length][box.size()];
    for (int f = 1; f < linearFeatures; f++) {
      int variable = selection.monomials().get(f).get(0);
      for (int s = 0; s < weights.length; s++) {
        result[s][variable] = weights[s][f] * DrivenModel.factor(box.get(variable));
      }
    }
    return Series.of(result);
  }

  private Fitted checked(int features) {
    var twin =
        new DrivenTwin(
            taps.signals().stream().map(data.signals()::get).toList(),
            data.inputs(),
            data.step(),
            taps.samples(),
            taps.inputs(),
            box,
            selection.monomials().subList(0, features),
            Series.of(selection.solve(features)),
            slopes,
            changes,
            bounded,
            List.of());
    var model = new DrivenModel(twin);
    double[][] errors = new double[model.signals][leftOut.size()];
    double[][] moves = new double[model.signals][leftOut.size()];
    for (int i = 0; i < leftOut.size(); i++) {
      Row row = leftOut.get(i);
      int steps = Math.min(CHECK_STEPS, row.run().samples() - 1 - row.index());
      Series predicted = taps.freeRun(model, row.run(), row.index(), steps);
      for (int s = 0; s < model.signals; s++) {
        int signal = taps.signals().get(s);
        double measured = row.run().signals().get(row.index() + steps, signal);
        errors[s][i] = predicted.get(steps - 1, s) - measured;
        moves[s][i] = change(row, signal, steps);
      }
    }
    List<Double> shares = new ArrayList<>();
    for (int s = 0; s < model.signals; s++) {
      double move = usualSize(moves[s]);
      double share = move > 0 ? usualSize(errors[s]) / move : 0;
      shares.add(share < 10 ? share : 10);
    }
    return new Fitted(taps, twin, shares);
  }

  private static double change(Row row, int signal, int steps) {
    Series signals = row.run().signals();
    return signals.get(row.index() + steps, signal) - signals.get(row.index(), signal);
  }

  /** The root mean square, with the largest fiftieth counted as the largest of the others. */
  private static double usualSize(double[] values) {
    double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
    double cap = sizes[sizes.length - 1 - sizes.length / 50];
    double limit = cap > 0 ? cap : Double.POSITIVE_INFINITY;
    return Math.sqrt(
        Arrays.stream(sizes).map(size -> size < limit ? size * size : limit * limit).sum()
            / sizes.length);
  }

  private static List<Row> thinned(List<Row> rows, int most) {
    int count = Math.min(most, rows.size());
    return IntStream.range(0, count)
        .mapToObj(i -> rows.get((int) ((long) i * rows.size() / count)))
        .toList();
  }
}
