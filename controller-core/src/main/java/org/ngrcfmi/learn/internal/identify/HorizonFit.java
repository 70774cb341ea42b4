package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Fits twins by their free runs over a law's whole horizon and beyond. A law of least cost plans on
 * the slow storage in a plant, which a fit of single steps hardly sees. It also seeks out any flaw
 * that promises a saving, so the twins are plain polynomials.
 */
public final class HorizonFit {
  /** The most samples of each signal. */
  private static final int MAX_TAPS = 4;

  /** A larger state would make a sample of a long horizon slow. */
  private static final int MAX_STATE = 20;

  /**
   * The runs grow to these multiples of the horizon. The last pins down what a plant keeps from one
   * horizon to the next.
   */
  private static final List<Double> LENGTHS = List.of(1.0 / 16, 0.25, 1.0, 7.0);

  private static final int ITERATIONS = 12;

  /** After the products with the commands, further terms are added in so many rounds of so many. */
  private static final int ROUNDS = 2;

  private static final int TERMS = 12;

  /** Just enough to keep products that the data cannot tell apart from growing. */
  private static final double PENALTY = 1e-5;

  /** A larger twin must lower the error by this factor. */
  private static final double WORTHWHILE = 1.4;

  /** A twin, and the root-mean-square error of its runs in deviations. */
  public record Fit(DrivenTwin twin, double error) {}

  private HorizonFit() {}

  /**
   * The best few nonlinear twins, and the best linear one.
   *
   * @param commands how many of the inputs, which come first
   * @param delay samples before the plant answers
   * @param passive the signals that predict no other, such as a power. It repeats a command, and a
   *     fit could not tell the two apart.
   */
  public static List<Fit> survey(
      Recordings data, int commands, int horizon, int delay, Set<Integer> passive) {
    var records = new Records(data);
    int width = data.signals().size() + data.inputs().size();
    List<Dictionary> dictionaries =
        IntStream.rangeClosed(1, MAX_TAPS)
            .filter(taps -> taps <= 2 || taps * width - data.inputs().size() <= MAX_STATE)
            .mapToObj(
                taps ->
                    new Dictionary(
                        records,
                        new Structure(
                            taps,
                            Math.max(taps, delay > 1 ? delay + 1 : 0),
                            Collections.nCopies(data.inputs().size(), 0),
                            false,
                            false),
                        passive))
            .toList();
    List<Fit> linear =
        worthwhile(
            dictionaries.parallelStream()
                .map(one -> fit(lengthened(SimulationErrorFit.linear(one, records.all), horizon)))
                .toList());
    List<Fit> nonlinear =
        dictionaries.parallelStream()
            .filter(
                one ->
                    linear.stream().limit(2).anyMatch(fit -> fit.twin.taps() == one.taps.samples()))
            .flatMap(one -> ladder(one, commands, horizon).stream())
            .toList();
    return Stream.concat(
            nonlinear.stream()
                .filter(fit -> Double.isFinite(fit.error))
                .sorted(Comparator.comparingDouble(Fit::error))
                .limit(ROUNDS + 1),
            linear.stream().limit(1))
        .toList();
  }

  private static List<Fit> ladder(Dictionary dictionary, int commands, int horizon) {
    SimulationErrorFit fit =
        SimulationErrorFit.linear(dictionary, dictionary.records.all)
            .plus(dictionary.productsWith(commands))
            .penalised(PENALTY)
            .fitted(3);
    List<Fit> fits = new ArrayList<>();
    for (int round = 0; round <= ROUNDS; round++) {
      fit = round == 0 ? lengthened(fit, horizon) : fit.grown(TERMS).fitted(ITERATIONS);
      fits.add(fit(fit));
    }
    return fits;
  }

  private static SimulationErrorFit lengthened(SimulationErrorFit start, int horizon) {
    SimulationErrorFit fit = start;
    for (double length : LENGTHS) {
      fit =
          fit.on(fit.readout.dictionary.records.all, (int) Math.max(2, length * horizon))
              .fitted(ITERATIONS);
    }
    return fit;
  }

  private static Fit fit(SimulationErrorFit fit) {
    return new Fit(fit.readout.twin().unsaturated(), fit.error());
  }

  /**
   * Of ever larger twins, those that are clearly better than all before them, with the best first.
   */
  private static List<Fit> worthwhile(List<Fit> fits) {
    List<Fit> kept = new ArrayList<>();
    for (Fit fit : fits) {
      if (Double.isFinite(fit.error)
          && (kept.isEmpty()
              || (WORTHWHILE * fit.error < kept.get(0).error
                  && kept.get(0).error > CandidateModel.EXACT))) {
        kept.add(0, fit);
      }
    }
    return kept;
  }
}
