package org.ngrcfmi.learn.internal.select;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.learn.internal.fit.OutputErrorFit;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.FeatureLibrary;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.FeatureRequest;

/** Says in words what a search chose, and why. */
public record Explanation(
    CrossValidation validation, FeatureRequest settings, Search search, Candidate chosen) {
  private static final int FEW_ROWS = 300;

  /** {@code bestOfAll} is the best candidate whether or not the settings allow it. */
  public List<String> sentences(Candidate bestOfAll) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "%s %s: %s features, ridge %s."
            .formatted(
                search.trials() == 1 ? "As given," : "Chose",
                shape(chosen.features()),
                chosen.twin().featureCount(),
                Numbers.plain(chosen.twin().ridge())));
    sentences.add(
        "Free runs of %s steps on %s left out of the fit err by %s of the signals' deviation."
            .formatted(
                validation.horizon(),
                validation.folds().byValue() ? "parameter values" : "stretches of time",
                error(chosen)));
    if (search.trials() > 1) {
      sentences.add(
          "That is the best of %s settings tried, for its size.".formatted(search.trials()));
    }
    if (validation.noise().level() > 0) {
      boolean smoothed = settings.ridge() == null && validation.smoothing() > 0;
      String remedy =
          ", so the fit averages over %s steps".formatted(2 * validation.smoothing() + 1);
      sentences.add(noise() + (smoothed ? remedy : "") + ".");
    }
    compareOrders(sentences);
    compareTaps(sentences);
    if (bestOfAll.error() < chosen.error() / 10 && !settings.automatic()) {
      sentences.add(
          "Without the given settings, %s would err by only %s."
              .formatted(shape(bestOfAll.features()), error(bestOfAll)));
    }
    if (chosen.error() > Search.ADEQUATE) {
      sentences.add(
          "That is above the limit of %s, so there is no good twin. %s"
              .formatted(Search.ADEQUATE, cause(bestOfAll)));
    }
    return sentences;
  }

  /** For a twin that was refined from the chosen candidate. */
  public List<String> sentences(OutputErrorFit.Result refined) {
    return List.of(
        "Chose %s: %s features."
            .formatted(shape(refined.twin().features()), refined.twin().featureCount()),
        "%s, so the best of %s one-step fits was refitted by free runs of %s steps."
            .formatted(noise(), search.trials(), validation.horizon()),
        "Those runs err by %s times the noise, and the recordings favour no other order."
            .formatted(Numbers.rounded(refined.misfit(), 3)));
  }

  private String cause(Candidate bestOfAll) {
    if (bestOfAll.error() <= Search.ADEQUATE) {
      return "The given settings are the cause; leave them out.";
    }
    if (validation.noise().level() > Search.ADEQUATE / 5) {
      return "Noise is the likely cause: filter the signals, or record with less of it.";
    }
    if (validation.timeScale() <= 2) {
      return "The signals change much from one sample to the next: record with a shorter step.";
    }
    if (validation.keptRows() < FEW_ROWS) {
      return "There are few samples: record longer runs, or more of them.";
    }
    if (Collections.min(foldErrors()) < Search.ADEQUATE / 2) {
      return "Some of the left-out parts are predicted well, so the others show motion that the rest does not. Record more values of the parameter, closer together.";
    }
    return "The signals and inputs do not fix what happens next: record every input that acts on the plant, and more of its states.";
  }

  private List<Double> foldErrors() {
    return IntStream.range(0, chosen.withoutFold().size())
        .mapToObj(fold -> validation.error(chosen.withoutFold().get(fold), fold))
        .toList();
  }

  private String noise() {
    return "The signals carry noise of up to %s of their deviation"
        .formatted(Numbers.rounded(validation.noise().level(), 2));
  }

  /** For example "order 4, parameter order 1". */
  public static String shape(FeatureMap map) {
    String taps = map.taps() == 1 ? "" : ", %s taps %s apart".formatted(map.taps(), map.spacing());
    return FeatureLibrary.of(map).describe(map) + taps;
  }

  private void compareOrders(List<String> sentences) {
    FeatureMap mine = chosen.features();
    List<String> others = new ArrayList<>();
    for (int change : List.of(-1, 1)) {
      best(map -> Family.areKin(map, mine) && Family.order(map) == Family.order(mine) + change)
          .ifPresent(
              other ->
                  others.add(
                      "order %s errs by %s"
                          .formatted(Family.order(other.features()), error(other))));
    }
    if (!others.isEmpty()) {
      sentences.add("At its best, " + String.join(" and ", others) + ".");
    }
  }

  private void compareTaps(List<String> sentences) {
    if (settings.taps() != null) {
      return;
    }
    if (chosen.features().taps() > 1) {
      best(map -> map.taps() == 1)
          .map(
              other ->
                  "One tap errs by %s, so the signals alone do not fix the next step."
                      .formatted(error(other)))
          .ifPresent(sentences::add);
    } else {
      sentences.add(
          best(map -> map.taps() > 1)
              .map(
                  other -> "Delay taps, which err by %s, are not worth it.".formatted(error(other)))
              .orElse("The signals alone fix the next step, so one tap is enough."));
    }
  }

  private Optional<Candidate> best(Predicate<FeatureMap> test) {
    return search.ranked().stream()
        .filter(candidate -> test.test(candidate.features()))
        .min(Comparator.comparingDouble(Candidate::error));
  }

  private static String error(Candidate candidate) {
    return Numbers.rounded(candidate.error(), 2);
  }
}
