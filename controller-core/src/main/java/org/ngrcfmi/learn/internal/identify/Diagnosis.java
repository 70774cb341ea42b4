package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.response.StepResponse;

/**
 * Says what was chosen, how far its error can be believed, and what a poor twin likely lacks.
 *
 * @param twin the ensemble's fit to all the data
 */
record Diagnosis(Records records, WeightedEnsemble combined, DrivenTwin twin) {
  /** The largest error beyond the noise that a twin of use has, in deviations. */
  static final double ADEQUATE = 0.4;

  /** Folds whose errors differ by this factor give no figure to rely on. */
  private static final double UNEVEN = 4;

  private static final int FEW_STEPS = 400;

  /**
   * An input's effect is known if the ensemble is within this share of it. Fits that share most of
   * their data differ by about one standard error, so the sign is then sure.
   */
  private static final double KNOWN = 0.35;

  /** Each signal's white noise, which is no more than the twin's error. */
  List<Double> noise() {
    List<Double> errors = combined.heldOut().pooled();
    return IntStream.range(0, errors.size())
        .mapToObj(s -> Math.min(errors.get(s), records.noise.get(s)))
        .toList();
  }

  /** Whether its free runs are of use. */
  boolean isAdequate() {
    return combined.leader().reach == Step.WHOLE
        && beyondNoise(combined.heldOut().pooled()) <= ADEQUATE;
  }

  /** Of a twin that was fitted by its innovations. */
  Selection selection(HorizonError horizon, List<StepResponse> responses, Feedback feedback) {
    List<String> reasons = new ArrayList<>(feedback.shares());
    reasons.add(choice());
    reasons.add(
        "Something that was not recorded acts on the plant, so the twin was fitted together with a model of that load. Without it, free runs err by %s."
            .formatted(errors(combined)));
    reasons.add(
        "Predictions over %s steps in %s blocks, each left out of its fit, err by %s%s."
            .formatted(
                horizon.steps(),
                records.folds.size(),
                errors(horizon.errors()),
                feedback.isPresent() ? " beyond what later loads explain" : ""));
    doubt().ifPresent(reasons::add);
    List<String> vague =
        twin.inputs().stream()
            .filter(
                input ->
                    responses.stream()
                        .filter(response -> response.input().equals(input))
                        .noneMatch(
                            response ->
                                response.at(horizon.steps() * twin.step()).doubt() <= KNOWN))
            .toList();
    boolean known =
        vague.size() < twin.inputs().size()
            && vague.stream()
                .noneMatch(
                    input ->
                        feedback.motions().get(twin.inputs().indexOf(input)).isUnderFeedback());
    boolean adequate = known && beyondNoise(horizon.errors()) <= ADEQUATE;
    if (!adequate) {
      reasons.add(
          "The twin is poor. %s. Record longer, with larger steps, or record the load too."
              .formatted(
                  known
                      ? "Its predictions are too far off for a controller"
                      : "The blocks disagree on the effect of " + String.join(", ", vague)));
    }
    return new Selection(horizon.share(records), adequate, reasons);
  }

  /** Of a twin that was fitted by its free runs. */
  Selection selection(WeightedEnsemble causal, WeightedEnsemble linear) {
    List<String> reasons = new ArrayList<>();
    reasons.add(choice());
    int steps = Math.min(combined.leader().reach, records.longestInAFold());
    reasons.add(
        records.indivisible
            ? "Free runs err by %s.".formatted(errors(combined))
            : "Free runs of up to %s steps through %s blocks, each left out of its fit, err by %s."
                .formatted(steps, records.folds.size(), errors(combined)));
    if (!isLinear()) {
      reasons.add("The best linear model errs by %s.".formatted(errors(linear)));
    }
    if (!causal.equals(combined)) {
      reasons.add(
          "Inputs act within their own row. 'predict' and 'export' use a twin without that feed-through, which errs by %s."
              .formatted(errors(causal)));
    }
    doubt().ifPresent(reasons::add);
    if (!isAdequate()) {
      reasons.add("The twin is poor. " + cause());
    }
    return new Selection(combined.heldOut().error(), isAdequate(), reasons);
  }

  private String choice() {
    Structure structure = combined.leader().structure();
    List<String> parts = new ArrayList<>();
    parts.add(
        "%s of each signal and %s of each input"
            .formatted(
                structure.samples() + (structure.samples() == 1 ? " sample" : " samples"),
                structure.lags()));
    for (int j = 0; j < structure.delays().size(); j++) {
      int delay = structure.delays().get(j);
      if (delay > 0) {
        parts.add(
            "a dead time of %s s for %s"
                .formatted(Numbers.rounded(delay * twin.step(), 6), twin.inputs().get(j)));
      }
    }
    for (BoundedFeature.Kind kind : BoundedFeature.Kind.values()) {
      if (twin.bounded().stream().anyMatch(feature -> feature.kind() == kind)) {
        parts.add(kind == BoundedFeature.Kind.SINE ? "sines" : "sigmoids");
      }
    }
    if (twin.order() > 1) {
      parts.add("products of up to order " + twin.order());
    }
    twin.saturations()
        .forEach(
            s ->
                parts.add(
                    "%s clipped at %s"
                        .formatted(twin.signals().get(s.signal()), Numbers.rounded(s.level(), 6))));
    int members = combined.members().size();
    return "Chose %s twin with %s features%s: %s."
        .formatted(
            (structure.integrating() ? "an integrating " : "a ")
                + (isLinear() ? "linear" : "nonlinear"),
            twin.features().size(),
            members > 1 ? ", the mean of " + members + " good ones" : "",
            String.join("; ", parts));
  }

  private String errors(WeightedEnsemble judged) {
    return errors(judged.heldOut().pooled());
  }

  private String errors(List<Double> errors) {
    return IntStream.range(0, errors.size())
        .mapToObj(
            s ->
                "%s in %s (%s%% of its deviation)"
                    .formatted(
                        Numbers.rounded(errors.get(s), 3),
                        twin.signals().get(s),
                        Numbers.rounded(
                            100 * errors.get(s) / records.signals.get(s).deviation(), 2)))
        .collect(Collectors.joining(", "));
  }

  private Optional<String> doubt() {
    List<String> doubts = new ArrayList<>();
    if (records.repeated > 0.4) {
      doubts.add(
          "%s%% of the rows only repeat earlier ones, so they show one kind of motion"
              .formatted(Math.round(100 * records.repeated)));
    }
    List<Double> means = records.signals.stream().map(Spread::mean).toList();
    if (combined.leader().structure().integrating() || !FreeRun.settles(twin, means, 10_000)) {
      doubts.add("the plant does not come to rest by itself, so errors add up with a run's length");
    }
    if (records.indivisible) {
      doubts.add("a single step leaves nothing to check the fit on, and shows no nonlinearity");
    } else if (records.searchSteps() < FEW_STEPS) {
      doubts.add("so few rows cannot show how the plant varies");
    }
    DoubleSummaryStatistics folds =
        IntStream.range(0, records.folds.size()).mapToDouble(this::foldError).summaryStatistics();
    if (folds.getMax() > UNEVEN * Math.max(CandidateModel.EXACT, folds.getMin())) {
      doubts.add(
          "the blocks' errors differ by a factor of "
              + Numbers.rounded(folds.getMax() / folds.getMin(), 2));
    }
    return doubts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "ngrc cannot know the error on other recordings: %s. Check it with 'ngrc validate'."
                .formatted(String.join("; ", doubts)));
  }

  private double foldError(int fold) {
    return combined.heldOut().error(fold);
  }

  private boolean isLinear() {
    return combined.members().stream().allMatch(CandidateModel::isLinear);
  }

  /** The mean of some errors of the signals, in deviations. */
  double beyondNoise(List<Double> errors) {
    List<Double> noise = noise();
    // Noise excuses an error only while the signal still stands out from it.
    return IntStream.range(0, errors.size())
        .mapToDouble(
            s -> {
              double error = share(errors.get(s), s);
              double excused = Math.min(ADEQUATE, share(noise.get(s), s));
              return Math.sqrt(Math.max(0, error * error - excused * excused));
            })
        .average()
        .orElseThrow();
  }

  private double share(double value, int signal) {
    return value / records.signals.get(signal).deviation();
  }

  private String cause() {
    double change =
        IntStream.range(0, records.signals.size())
            .mapToDouble(s -> share(records.changes.get(s).deviation(), s))
            .average()
            .orElseThrow();
    List<Double> means = records.signals.stream().map(Spread::mean).toList();
    if (combined.leader().reach != Step.WHOLE
        || combined.leader().structure().integrating()
        || !FreeRun.settles(twin, means, 10_000)) {
      return "Small errors grow in long runs, as when a plant integrates, is unstable or is chaotic. Short runs, which are all that a controller needs, may still be right.";
    }
    if (change > 1) {
      return "Each sample has little to do with the last: the signals are mostly noise, or the step is too long for the plant. Record with less noise or a shorter step.";
    }
    List<Integer> worst =
        IntStream.range(0, records.folds.size())
            .boxed()
            .sorted(Comparator.comparingDouble(fold -> -foldError(fold)))
            .toList();
    if (foldError(worst.get(0)) > 2.5 * foldError(worst.get(1))) {
      return "Most of the error is in block %s of %s: there the plant changed, or did what the rest does not show. Leave that part out, or record more like it."
          .formatted(worst.get(0) + 1, worst.size());
    }
    if (combined.leader().fittedError() < combined.leader().error() / 2
        && combined.leader().horizon()
            >= Math.min(256, records.searchSteps() / records.folds.size())) {
      return "It fits what it has seen far better than what it has not, so the recordings are too short. Record longer, with each input moving over its range.";
    }
    return "The inputs explain too little of the signals: something that was not recorded acts on the plant, or a sensor hides part of the motion, such as its sign. Record that too, or move the inputs more strongly.";
  }
}
