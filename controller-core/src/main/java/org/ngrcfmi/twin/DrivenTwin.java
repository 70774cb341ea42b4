package org.ngrcfmi.twin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.data.InvalidInputException;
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
    List<Double> changes) {

  private static final VersionedJson<DrivenTwin> FORMAT =
      new VersionedJson<>("ngrc-driven-twin", 1, DrivenTwin.class);

  public DrivenTwin {
    signals = List.copyOf(signals);
    inputs = List.copyOf(inputs);
    box = List.copyOf(box);
    features = features.stream().map(List::copyOf).toList();
    changes = List.copyOf(changes);
    int count = box.size();
    boolean fits =
        step > 0
            && taps > 0
            && inputTaps > 0
            && count == signals.size() * taps + inputs.size() * (inputTaps + 1)
            && features.stream().flatMap(List::stream).allMatch(v -> v >= 0 && v < count)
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
