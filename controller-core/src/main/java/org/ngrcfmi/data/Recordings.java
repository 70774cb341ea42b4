package org.ngrcfmi.data;

import java.util.List;

/**
 * The runs of one plant.
 *
 * @param signals names of the measured signals
 * @param inputs names of the parameters and known inputs; the first is the one that plans move
 * @param step seconds between samples
 */
public record Recordings(List<String> signals, List<String> inputs, double step, List<Run> runs) {
  public Recordings {
    signals = List.copyOf(signals);
    inputs = List.copyOf(inputs);
    runs = List.copyOf(runs);
    if (signals.isEmpty() || inputs.isEmpty() || runs.isEmpty()) {
      throw new InvalidInputException("recordings need at least one signal, parameter and run");
    }
    if (!(step > 0) || Double.isInfinite(step)) {
      throw new InvalidInputException("the step must be positive, not " + step);
    }
    for (Run run : runs) {
      if (run.signals().columns() != signals.size() || run.inputs().columns() != inputs.size()) {
        throw new InvalidInputException(
            "a run does not have one column for each of " + signals + " and " + inputs);
      }
    }
  }
}
