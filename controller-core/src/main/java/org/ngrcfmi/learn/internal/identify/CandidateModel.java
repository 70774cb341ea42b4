package org.ngrcfmi.learn.internal.identify;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.twin.DrivenTwin;

/** A way to make a twin, its fit without each fold, and how those fits run on their folds. */
final class CandidateModel {
  /** An error so small that a larger twin has nothing to add. */
  static final double EXACT = 1e-6;

  /** Each risk must buy an error that is lower by this factor. */
  private static final double RISK = 1.1;

  /** The same for nonlinear features and innovations, which no twin takes below the noise. */
  private static final double OBSERVED_RISK = 1.02;

  /** What a weight must add to the held-out log-likelihood. The folds alone let chance win. */
  private static final double WEIGHT_PRICE = 1.5;

  final Dictionary dictionary;
  final List<Step> steps;
  final List<SimulationErrorFit> fits;

  /** The longest free run by which it is judged, or {@link Step#OBSERVED}. */
  final int reach;

  final HeldOut heldOut;
  private final double score;

  private CandidateModel(
      Dictionary dictionary, List<Step> steps, List<SimulationErrorFit> fits, int reach) {
    this.dictionary = dictionary;
    this.steps = steps;
    this.fits = fits;
    this.reach = reach;
    heldOut =
        reach == Step.OBSERVED
            ? HeldOut.ofObservers(dictionary.records, fits)
            : HeldOut.of(dictionary, twins(), reach);
    score = reach == Step.OBSERVED ? likelihoodScore() : freeRunScore();
  }

  /** Its fit without each fold. */
  List<DrivenTwin> twins() {
    return fits.stream().map(fit -> fit.readout.twin()).toList();
  }

  /** The geometric mean of the signals' innovations, with a price on each weight. */
  private double likelihoodScore() {
    List<Double> errors = heldOut.pooled();
    double logarithms =
        errors.stream().mapToDouble(error -> StrictMath.log(error + Double.MIN_NORMAL)).sum()
            + WEIGHT_PRICE * weights() / dictionary.records.searchSteps();
    return StrictMath.exp(logarithms / errors.size()) * (isLinear() ? 1 : OBSERVED_RISK);
  }

  private double freeRunScore() {
    boolean sines =
        fits.stream()
            .flatMap(fit -> fit.readout.terms.stream())
            .anyMatch(term -> dictionary.hasSine(term.feature()));
    long risks =
        Stream.of(
                structure().feedThrough(),
                structure().integrating(),
                !isLinear(),
                sines,
                !isLinear() && horizon() < reach)
            .filter(risk -> risk)
            .count();
    // Few values leave much room for a large twin to do well on the folds by luck.
    double scarcity =
        1 + 2.0 * weights() / dictionary.records.searchSteps() / dictionary.records.signals.size();
    // Against what is explained, so that a twin that explains nothing cannot win by being small.
    double unexplained =
        Math.max(EXACT, error()) / Math.sqrt(Math.max(0.01, 1 - error() * error()));
    return unexplained
        * scarcity
        * StrictMath.pow(weights(), 0.1)
        * StrictMath.pow(RISK, (double) risks);
  }

  static CandidateModel linear(Dictionary dictionary, int reach) {
    Records records = dictionary.records;
    return new CandidateModel(
        dictionary,
        List.of(),
        IntStream.range(0, records.folds.size())
            .mapToObj(fold -> linear(dictionary, records.without(fold), reach))
            .toList(),
        reach);
  }

  private static SimulationErrorFit linear(
      Dictionary dictionary, List<Stretch> stretches, int reach) {
    return reach == Step.OBSERVED
        ? SimulationErrorFit.observed(dictionary, stretches)
        : SimulationErrorFit.linear(dictionary, stretches);
  }

  CandidateModel then(Step step) {
    return new CandidateModel(
        dictionary,
        Stream.concat(steps.stream(), Stream.of(step)).toList(),
        IntStream.range(0, fits.size())
            .parallel()
            .mapToObj(fold -> step.apply(fits.get(fold), dictionary.records.without(fold)))
            .toList(),
        reach);
  }

  Structure structure() {
    return dictionary.structure;
  }

  int horizon() {
    return fits.get(0).horizon;
  }

  int weights() {
    return fits.get(0).readout.terms.size();
  }

  boolean isLinear() {
    return fits.get(0).readout.nonlinearTerms().isEmpty();
  }

  /** In deviations. */
  double error() {
    return heldOut.error();
  }

  /**
   * What candidate models are ranked by. Risks are what may go wrong beyond the data: integration,
   * nonlinear features, sines, and their fit by short runs alone. So is feed-through, which no
   * controller can use.
   */
  double score() {
    return score;
  }

  /** Equal for candidate models that differ only in their horizons, their penalty or their size. */
  List<?> kind() {
    return List.of(
        structure(), steps.stream().filter(step -> !(step instanceof Step.Lengthen)).findFirst());
  }

  /** The fit to all the data: the best from the same steps on all folds, or from a fold's fit. */
  DrivenTwin finish() {
    List<Stretch> folds = dictionary.records.without(-1);
    SimulationErrorFit fresh = linear(dictionary, folds, reach);
    for (Step step : steps) {
      fresh = step.apply(fresh, folds);
    }
    SimulationErrorFit best =
        Stream.concat(Stream.of(fresh), fits.stream())
            .parallel()
            .map(fit -> fit.on(folds, horizon()).fitted(10))
            .min(Comparator.comparingDouble(fit -> fit.cost))
            .orElseThrow();
    List<Stretch> all = dictionary.records.all;
    if (Stretch.steps(all) > Stretch.steps(folds)) {
      best =
          best.on(all, Math.min(horizon(), Stretch.steps(folds) / fits.size()))
              .fitted(5)
              .on(all, horizon())
              .fitted(10);
    }
    return (reach == Step.WHOLE ? lasting(best) : best).readout.twin();
  }

  /** Folds are shorter than the record. If errors add up beyond them, longer runs are fitted. */
  private SimulationErrorFit lasting(SimulationErrorFit fit) {
    List<Stretch> all = dictionary.records.all;
    SimulationErrorFit whole = fit.on(all, Step.WHOLE);
    if (whole.error() <= 2 * Math.max(EXACT, error())) {
      return fit;
    }
    SimulationErrorFit longer = fit;
    for (int horizon : Step.HORIZONS) {
      if (horizon > longer.horizon) {
        longer = longer.on(all, horizon).fitted(12);
      }
    }
    return longer.cost < whole.cost ? longer : fit;
  }

  /** The error that the folds' fits are left with on their own data, in deviations. */
  double fittedError() {
    return fits.stream().mapToDouble(SimulationErrorFit::error).average().orElseThrow();
  }
}
