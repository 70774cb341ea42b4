package org.ngrcfmi.plan;

import java.util.List;
import java.util.Optional;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Regime;

/**
 * The long-term motion at a parameter value, of a twin or of a plant.
 *
 * @param runs settled runs that show it
 */
public record Target(Behaviour behaviour, Attractor attractor, List<Series> runs) {
  /**
   * Judges the ends of long runs. If some are regular, the chaotic ones are taken for transients
   * and left out, because they would make the attractor seem larger than it is.
   *
   * @param observed the signal whose maxima name the regime
   * @param usual each signal's spread in training
   * @return empty if there is no run
   */
  public static Optional<Target> of(List<Series> tails, int observed, List<Spread> usual) {
    double scale = usual.get(observed).width();
    List<Series> regular =
        tails.stream()
            .filter(run -> Behaviour.of(run.column(observed), scale).regime() != Regime.CHAOTIC)
            .toList();
    List<Series> runs = regular.isEmpty() ? tails : regular;
    return runs.stream()
        .findFirst()
        .map(first -> Behaviour.of(first.column(observed), scale))
        .map(behaviour -> new Target(behaviour, new Attractor(runs, usual), runs));
  }

  /** A state to be held, whether or not the plant would rest there by itself. */
  public static Target at(List<Double> state, int observed, List<Spread> usual) {
    List<Series> runs = List.of(Series.of(state.stream().mapToDouble(x -> x).toArray()));
    var behaviour = new Behaviour(Regime.FIXED_POINT, 0, List.of(state.get(observed)));
    return new Target(behaviour, new Attractor(runs, usual), runs);
  }
}
