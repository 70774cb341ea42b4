package org.ngrcfmi.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.twin.Schedule;

/**
 * Finds the regime at a parameter value by continuation: from a known start, the parameter moves
 * slowly to the value, the motion settles, and its end is classified. A sudden jump would throw
 * some starts out of the basin. A value's result does not depend on which other values are scanned.
 *
 * @param steps steps in a run: a tenth to move the parameter, and the last three tenths observed
 * @param starts how many runs are tried before a value is called chaotic or diverged
 * @param resolution the share of the signal's range within which two maxima count as equal
 */
public record Continuation(int steps, int starts, double resolution) {
  public static final Continuation DEFAULT = new Continuation(20_000, 3);

  private static final int MAX_STEPS = 2_000_000;

  /** With fewer maxima than this and no period, a run is too short to be called chaotic. */
  private static final int MIN_MAXIMA = 40;

  /** How many times longer than {@code steps} such a run may become. */
  private static final int MAX_STRETCH = 16;

  public Continuation {
    if (steps < 100 || steps > MAX_STEPS) {
      throw new InvalidInputException(
          "a scan takes from 100 to " + MAX_STEPS + " steps per run, not " + steps);
    }
    if (starts < 1 || starts > 100) {
      throw new InvalidInputException("a scan takes from 1 to 100 starts, not " + starts);
    }
    if (!(resolution > 0 && resolution < 1)) {
      throw new InvalidInputException("the resolution must be between 0 and 1, not " + resolution);
    }
  }

  public Continuation(int steps, int starts) {
    this(steps, starts, Maxima.RESOLUTION);
  }

  public Continuation withResolution(double share) {
    return new Continuation(steps, starts, share);
  }

  /** Scans the values in parallel. */
  public Scan scan(Dynamics dynamics, List<Double> values) {
    return new Scan(values.parallelStream().map(v -> new Scan.Point(v, at(dynamics, v))).toList());
  }

  /**
   * The first fixed point or cycle that a start reaches, since chaos and collapse beside one are
   * transients or other basins. Failing that, chaotic if most starts survive, otherwise diverged.
   */
  public Behaviour at(Dynamics dynamics, double value) {
    List<Double> known = dynamics.starts();
    List<Integer> nearestFirst =
        IntStream.range(0, known.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> Math.abs(known.get(i) - value)))
            .toList();
    List<Behaviour> survivors = new ArrayList<>();
    for (int attempt = 0; attempt < starts; attempt++) {
      int start = nearestFirst.get(attempt % known.size());
      // A start that is used again takes longer to reach the value, and so arrives elsewhere.
      double seconds = steps * dynamics.step() * (0.1 + 0.1 * attempt / starts);
      Behaviour found = follow(dynamics, start, Schedule.ramp(known.get(start), value, seconds));
      if (found.regime() == Regime.CHAOTIC) {
        survivors.add(found);
      } else if (found.regime() != Regime.DIVERGED) {
        return found;
      }
    }
    return 2 * survivors.size() > starts ? survivors.get(0) : Behaviour.DIVERGED;
  }

  private Behaviour follow(Dynamics dynamics, int start, Schedule schedule) {
    int longest = Math.min(MAX_STEPS, MAX_STRETCH * steps);
    for (int length = steps; ; length *= 4) {
      double[] signal = dynamics.run(start, schedule, length);
      if (signal.length < length) {
        return Behaviour.DIVERGED;
      }
      Behaviour found =
          Behaviour.of(
              Arrays.copyOfRange(signal, length / 10 * 7, length), dynamics.scale(), resolution);
      boolean decided = found.regime() != Regime.CHAOTIC || found.maxima().size() >= MIN_MAXIMA;
      if (decided || 4 * length > longest) {
        return found;
      }
    }
  }
}
