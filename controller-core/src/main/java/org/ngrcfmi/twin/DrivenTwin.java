package org.ngrcfmi.twin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.data.VersionedJson;

/**
 * The twin of a plant that its inputs drive: a next-generation reservoir computer whose next sample
 * is {@code y + W·φ(v) + L·(x − v)}.
 *
 * <p>The variables x are the signals, their last {@code taps − 1} changes, the last {@code
 * inputTaps} inputs and the present inputs, in that order. v is x clipped to the box that the data
 * filled, so outside the data only the linear fit L goes on.
 *
 * @param box each variable's spread in the data
 * @param features the monomials φ, each as the variables that it multiplies, scaled to ±1 in the
 *     box
 * @param weights W, with a row per signal
 * @param slopes L, with a row per signal
 * @param bounded further variables, numbered after those of the box. They see x, and not v.
 * @param saturations levels that a signal cannot pass
 * @param changes each signal's root-mean-square change per sample in the data
 */
public record DrivenTwin(
    List<String> signals,
    List<String> inputs,
    double step,
    int taps,
    int inputTaps,
    List<Spread> box,
    List<List<Integer>> features,
    Series weights,
    Series slopes,
    List<Double> changes,
    List<BoundedFeature> bounded,
    List<Saturation> saturations) {
  /** A signal's ceiling if {@code upper}, and else its floor. */
  public record Saturation(int signal, double level, boolean upper) {}

  static final VersionedJson<DrivenTwin> FORMAT =
      new VersionedJson<>("ngrc-driven-twin", 1, DrivenTwin.class);

  public DrivenTwin {
    signals = List.copyOf(signals);
    inputs = List.copyOf(inputs);
    box = List.copyOf(box);
    features = features.stream().map(List::copyOf).toList();
    changes = List.copyOf(changes);
    bounded = bounded == null ? List.of() : List.copyOf(bounded);
    saturations = saturations == null ? List.of() : List.copyOf(saturations);
    int count = box.size();
    int factors = count + bounded.size();
    int rows = signals.size();
    boolean fits =
        step > 0
            && taps > 0
            && inputTaps > 0
            && count == signals.size() * taps + inputs.size() * (inputTaps + 1)
            && features.stream().flatMap(List::stream).allMatch(v -> v >= 0 && v < factors)
            && bounded.stream().allMatch(b -> b.variable() >= 0 && b.variable() < count)
            && saturations.stream().allMatch(s -> s.signal() >= 0 && s.signal() < rows)
            && features.stream().distinct().count() == features.size()
            && weights.rows() == signals.size()
            && weights.columns() == features.size()
            && slopes.rows() == signals.size()
            && slopes.columns() == count
            && changes.size() == signals.size()
            && weights.isFinite()
            && slopes.isFinite();
    if (!fits) {
      throw new InvalidInputException("the twin's tables do not fit together");
    }
  }

  /** This twin with signals that can pass any level. */
  public DrivenTwin unsaturated() {
    return new DrivenTwin(
        signals, inputs, step, taps, inputTaps, box, features, weights, slopes, changes, bounded,
        List.of());
  }

  /** The same twin, taking its inputs in another order. */
  public DrivenTwin withInputs(List<String> order) {
    int history = signals.size() * taps;
    List<Integer> sources =
        IntStream.range(0, box.size())
            .mapToObj(
                v -> {
                  int input = (v - history) % inputs.size();
                  return v < history
                      ? v
                      : v - input + Names.indexOf("input", order.get(input), inputs);
                })
            .toList();
    double[][] moved =
        Arrays.stream(slopes.toRows())
            .map(row -> sources.stream().mapToDouble(v -> row[v]).toArray())
            .toArray(double[][]::new);
    return new DrivenTwin(
        signals,
        order,
        step,
        taps,
        inputTaps,
        sources.stream().map(box::get).toList(),
        features.stream()
            .map(f -> f.stream().map(v -> v < box.size() ? sources.indexOf(v) : v).toList())
            .toList(),
        weights,
        Series.of(moved),
        changes,
        bounded.stream()
            .map(
                b ->
                    new BoundedFeature(
                        b.kind(), sources.indexOf(b.variable()), b.centre(), b.rate()))
            .toList(),
        saturations);
  }

  /** Where each signal lay in the data. */
  public List<Spread> signalSpreads() {
    return box.subList(0, signals.size());
  }

  /** Where each input lay in the data. */
  public List<Spread> inputSpreads() {
    return box.subList(box.size() - inputs.size(), box.size());
  }

  /**
   * Samples before an input acts: the lag of the first that has a third of the strongest one's
   * effect.
   */
  public int deadTime() {
    int[] lags = IntStream.range(signals.size() * taps, box.size()).toArray();
    IntToDoubleFunction effect =
        v ->
            IntStream.range(0, signals.size())
                .mapToDouble(
                    s ->
                        Math.abs(slopes.get(s, v))
                            * box.get(v).width()
                            / Math.max(Double.MIN_NORMAL, changes.get(s)))
                .max()
                .orElseThrow();
    double strongest = Arrays.stream(lags).mapToDouble(effect).max().orElseThrow();
    return Arrays.stream(lags)
        .filter(v -> 3 * effect.applyAsDouble(v) >= strongest)
        .map(v -> ((v - lags[0]) / inputs.size() + 1) % (inputTaps + 1))
        .min()
        .orElse(0);
  }

  /** The highest degree of a feature; 1 for a linear twin. */
  public int order() {
    return features.stream().mapToInt(List::size).max().orElse(0);
  }

  public static DrivenTwin read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  /** Replaces {@code file} atomically. */
  public void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }
}
