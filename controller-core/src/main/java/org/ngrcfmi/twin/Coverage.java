package org.ngrcfmi.twin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * What a twin has seen in training.
 *
 * @param signals the spread of each signal
 * @param inputs the spread of each parameter and known input
 * @param anchors the end of each run, from which free runs can start
 */
public record Coverage(List<Spread> signals, List<Spread> inputs, List<Anchor> anchors) {
  /** The place of {@link Twin#parameter} in every list of a twin's inputs. */
  public static final int PARAMETER = 0;

  /** The inputs at the end of a training run, and its last samples, oldest first. */
  public record Anchor(List<Double> inputs, Series history) {
    public Anchor {
      inputs = List.copyOf(inputs);
    }

    public double parameter() {
      return inputs.get(PARAMETER);
    }
  }

  public Coverage {
    signals = List.copyOf(signals);
    inputs = List.copyOf(inputs);
    anchors = List.copyOf(anchors);
  }

  static List<Anchor> anchors(Recordings data, int historyLength) {
    List<Anchor> anchors = new ArrayList<>();
    for (Run run : data.runs()) {
      if (run.samples() >= historyLength) {
        List<Double> inputs = Arrays.stream(run.inputs().row(run.samples() - 1)).boxed().toList();
        anchors.add(new Anchor(inputs, run.signals().tail(historyLength)));
      }
    }
    return anchors;
  }

  /** The spread of the {@link Twin#parameter}. */
  public Spread parameter() {
    return inputs.get(PARAMETER);
  }

  /** The anchors, beginning with the one recorded nearest to {@code parameter}. */
  public List<Anchor> anchorsNear(double parameter) {
    return anchors.stream()
        .sorted(Comparator.comparingDouble(a -> Math.abs(a.parameter() - parameter)))
        .toList();
  }

  /** The values of the parameter at which runs ended, ascending. */
  public List<Double> trainingValues() {
    return anchors.stream().map(Anchor::parameter).distinct().sorted().toList();
  }
}
