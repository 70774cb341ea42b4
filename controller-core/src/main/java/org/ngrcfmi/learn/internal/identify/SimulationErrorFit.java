package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * A twin in the course of its fit to some stretches of the records, by Levenberg-Marquardt on the
 * errors of its free runs, or of an observer on it. Each method gives a new fit.
 */
final class SimulationErrorFit {
  /** An iteration that takes less than this share off the cost is the last. */
  private static final double SETTLED = 3e-3;

  /** An observer's errors are mostly noise, so a far smaller share of them still tells. */
  private static final double SETTLED_OBSERVED = 2e-4;

  private static final int OBSERVED_ITERATIONS = 25;
  private static final double LEAST_DAMPING = 1e-13;
  private static final double DAMPING_FACTOR = 30;

  /** The most terms that one choice looks at, and the most steps in its sums. */
  private static final int MAX_CANDIDATES = 260;

  private static final int CHOICE_STEPS = 1500;

  /** A term is of no use if less than this share of its effect is new. */
  private static final double INDEPENDENT = 1e-9;

  final Readout readout;
  final int horizon;

  /** The squared errors and the penalty; infinite if a run is lost. */
  final double cost;

  private final Residuals residuals;
  private final double[][] offsets;

  /** The penalty on each weight's square, per step of the records. */
  private final double[] penalties;

  private SimulationErrorFit(
      Readout readout, int horizon, Residuals residuals, double[][] offsets, double[] penalties) {
    this.readout = readout;
    this.horizon = horizon;
    this.residuals = residuals;
    this.offsets = offsets;
    this.penalties = Arrays.copyOf(penalties, readout.weights.length);
    double penalty = 0;
    for (int i = 0; i < penalties.length; i++) {
      penalty += penalties[i] * readout.weights[i] * readout.weights[i];
    }
    cost = residuals.cost(new DrivenModel(readout.twin()), offsets) + penalty * residuals.steps();
  }

  /** The linear twin with the least one-step error. */
  static SimulationErrorFit linear(Dictionary dictionary, List<Stretch> stretches) {
    return of(Readout.linear(dictionary), stretches, 1, new double[0]).fitted(2);
  }

  /** The linear twin with the least innovations. */
  static SimulationErrorFit observed(Dictionary dictionary, List<Stretch> stretches) {
    Readout start = linear(dictionary, stretches).readout;
    return Innovations.GUESSES.stream()
        .map(
            guess ->
                new Innovations(
                    dictionary.records, usable(dictionary, stretches), dictionary.taps, guess))
        .map(
            errors ->
                new SimulationErrorFit(
                        start, Step.OBSERVED, errors, errors.noOffsets(), new double[0])
                    .fitted(OBSERVED_ITERATIONS))
        .min(Comparator.comparingDouble(fit -> fit.cost))
        .orElseThrow();
  }

  /** The same twin, judged by runs of another length or on other stretches. */
  SimulationErrorFit on(List<Stretch> stretches, int steps) {
    return residuals instanceof Innovations own
        ? new SimulationErrorFit(
            readout, horizon, own.on(usable(readout.dictionary, stretches)), offsets, penalties)
        : of(readout, stretches, steps, penalties);
  }

  /** Runs its observer along other stretches. False if that is lost, or if it has none. */
  boolean observe(List<Stretch> stretches, Innovations.Listener listener) {
    return residuals instanceof Innovations own
        && own.on(stretches).observe(new DrivenModel(readout.twin()), offsets, listener);
  }

  /** Adds a block of features, whose weights are held back by {@link #penalised}. */
  SimulationErrorFit plus(Dictionary.Block block) {
    return plus(readout.dictionary.features(block));
  }

  SimulationErrorFit plus(List<List<Integer>> features) {
    Readout wider = readout.plus(Readout.terms(readout.dictionary, features));
    var fit = new SimulationErrorFit(wider, horizon, residuals, offsets, penalties);
    if (!Double.isFinite(fit.cost)) {
      return fit;
    }
    // A penalty of 1 weighs as much as the mean effect of the block's weights on the errors.
    Gram gram = fit.linearise(stride()).gram();
    int first = readout.terms.size();
    int signals = readout.dictionary.taps.signals().size();
    double[] effects = new double[signals];
    for (int i = first; i < wider.terms.size(); i++) {
      effects[wider.terms.get(i).signal()] +=
          gram.get(i, i) * signals / (wider.terms.size() - first);
    }
    for (int i = first; i < wider.terms.size(); i++) {
      fit.penalties[i] = effects[wider.terms.get(i).signal()] / residuals.steps();
    }
    return fit;
  }

  SimulationErrorFit penalised(double factor) {
    double[] scaled = Arrays.stream(penalties).map(penalty -> factor * penalty).toArray();
    return new SimulationErrorFit(readout, horizon, residuals, offsets, scaled);
  }

  /** Adds the terms that would lower the errors most, by orthogonal least squares. */
  SimulationErrorFit grown(int count) {
    if (!Double.isFinite(cost)) {
      return this;
    }
    Dictionary dictionary = readout.dictionary;
    List<List<Integer>> present =
        readout.nonlinearTerms().stream().map(Readout.Term::feature).distinct().toList();
    Set<Readout.Term> known = Set.copyOf(readout.terms);
    Readout wide =
        readout.plus(
            Readout.terms(dictionary, dictionary.candidates(present)).stream()
                .filter(term -> !known.contains(term))
                .limit(MAX_CANDIDATES + 40L * (dictionary.taps.signals().size() - 1))
                .toList());
    Gram gram =
        residuals.linearise(new DrivenModel(wide.twin()), wide.columns(), offsets, stride()).gram();
    int residual = wide.terms.size();
    double[] whole = IntStream.range(0, residual).mapToDouble(i -> gram.get(i, i)).toArray();
    for (int i = 0; i < known.size(); i++) {
      if (gram.get(i, i) > 1e-13 * whole[i]) {
        gram.eliminate(i);
      }
    }
    List<Readout.Term> chosen = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      int best = -1;
      double most = 0;
      for (int i = known.size(); i < residual; i++) {
        double explained = gram.get(residual, i) * gram.get(residual, i) / gram.get(i, i);
        // Of two that explain about as much, the lower order is safer beyond the data, and no sine.
        List<Integer> feature = wide.terms.get(i).feature();
        double gain =
            explained / (1 + 0.1 * feature.size()) / (dictionary.hasSine(feature) ? 1.5 : 1);
        if (gram.get(i, i) > INDEPENDENT * whole[i] && gain > most) {
          best = i;
          most = gain;
        }
      }
      if (best >= 0) {
        chosen.add(wide.terms.get(best));
        gram.eliminate(best);
      }
    }
    return new SimulationErrorFit(readout.plus(chosen), horizon, residuals, offsets, penalties);
  }

  SimulationErrorFit fitted(int iterations) {
    SimulationErrorFit fit = this;
    double damping = horizon == 1 ? LEAST_DAMPING : 1e-9;
    for (int i = 0; i < iterations && Double.isFinite(fit.cost); i++) {
      Segments.Normal normal = fit.linearise(1);
      SimulationErrorFit next = fit.stepped(normal, damping);
      while (!(next.cost < fit.cost) && damping < 1) {
        damping *= DAMPING_FACTOR;
        next = fit.stepped(normal, damping);
      }
      if (!(next.cost < (1 - (horizon == Step.OBSERVED ? SETTLED_OBSERVED : SETTLED)) * fit.cost)) {
        return next.cost < fit.cost ? next : fit;
      }
      fit = next;
      damping = Math.max(LEAST_DAMPING, damping / DAMPING_FACTOR);
    }
    return fit;
  }

  private static SimulationErrorFit of(
      Readout readout, List<Stretch> stretches, int horizon, double[] penalties) {
    Dictionary dictionary = readout.dictionary;
    List<Stretch> usable = usable(dictionary, stretches);
    Records records = dictionary.records;
    double[] priorWeights = new double[records.signals.size()];
    var segments =
        new Segments(
            dictionary.runs, usable, dictionary.taps, horizon, records.signals, priorWeights);
    // A segment's start may leave its recorded samples by about their noise. Its prior weight is
    // the ratio of the model error to that noise, so that a shifted start cannot hide model error.
    double squares = segments.cost(new DrivenModel(readout.twin()), segments.noOffsets());
    double error =
        Math.min(1, Math.sqrt(squares / Math.max(1, segments.steps()) / priorWeights.length));
    Arrays.setAll(
        priorWeights,
        s -> Math.max(1, error * records.signals.get(s).deviation() / records.noise.get(s)));
    segments =
        new Segments(
            dictionary.runs, usable, dictionary.taps, horizon, records.signals, priorWeights);
    return new SimulationErrorFit(readout, horizon, segments, segments.noOffsets(), penalties);
  }

  private static List<Stretch> usable(Dictionary dictionary, List<Stretch> stretches) {
    return Stretch.after(dictionary.taps.firstRow(), stretches);
  }

  /** The root-mean-square error of its runs, in deviations. */
  double error() {
    return Math.sqrt(
        cost / Math.max(1, residuals.steps()) / readout.dictionary.taps.signals().size());
  }

  private int stride() {
    return Math.max(1, residuals.steps() / CHOICE_STEPS);
  }

  private Segments.Normal linearise(int stride) {
    return residuals.linearise(new DrivenModel(readout.twin()), readout.columns(), offsets, stride);
  }

  private SimulationErrorFit stepped(Segments.Normal normal, double damping) {
    double[] extra = new double[penalties.length];
    double[] pull = new double[penalties.length];
    for (int i = 0; i < extra.length; i++) {
      extra[i] = penalties[i] * residuals.steps() + damping * normal.gram().get(i, i);
      pull[i] = -penalties[i] * residuals.steps() * readout.weights[i];
    }
    double[] weights = normal.gram().solve(extra, pull);
    if (!Arrays.stream(weights).allMatch(weight -> Math.abs(weight) < 1e100)) {
      return this;
    }
    double[][] moved = normal.moved(offsets, weights, 1 / (1 + 100 * damping));
    Gram.addScaled(weights, 1, readout.weights, weights.length);
    return new SimulationErrorFit(readout.with(weights), horizon, residuals, moved, penalties);
  }
}
