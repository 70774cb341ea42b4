package org.ngrcfmi.learn.internal.trust;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.learn.internal.fit.ModelAverage;
import org.ngrcfmi.learn.internal.fit.OutputErrorFit;
import org.ngrcfmi.learn.internal.select.Candidate;
import org.ngrcfmi.learn.internal.select.Explanation;
import org.ngrcfmi.learn.internal.select.Family;
import org.ngrcfmi.learn.internal.select.LongRunStability;
import org.ngrcfmi.learn.internal.select.Probes;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.learn.internal.validation.Folds;
import org.ngrcfmi.twin.Evidence.Peer;
import org.ngrcfmi.twin.FeatureLibrary;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;

/**
 * Picks the twins whose agreement makes a prediction trusted: the best twin, its rivals of other
 * orders or taps, and its own fits without the lowest and the highest training value.
 *
 * <p>Good twins often err to the same side, so the truth can lie outside their spread. Each rival
 * with the same taps is therefore replaced by two twins that lie farther from the best one: towards
 * the rival, and away from it.
 */
public final class Ensemble {
  private static final double STRETCH = 1.5;
  private static final double STANDARD_ERRORS = 2.5;
  private static final int RIVALS = 2;

  /** A fit adds nothing if it is this near the best twin, as a share of the judged twin's gap. */
  private static final double COPY = 0.05;

  private final Trainer trainer;
  private final int horizon;
  private final LongRunStability stability;
  private final List<Peer> members = new ArrayList<>();

  public Ensemble(CrossValidation validation, LongRunStability stability) {
    trainer = validation.trainer();
    horizon = validation.horizon();
    this.stability = stability;
  }

  public List<Peer> from(List<Candidate> ranked, Twin judged) {
    Candidate best = stability.bestOf(ranked);
    if (!best.twin().equals(judged)) {
      add("the best twin found, " + Explanation.shape(best.features()), best.twin());
    }
    for (Candidate rival : rivals(ranked, best)) {
      addAround(best.twin(), rival.twin(), "a twin with " + Explanation.shape(rival.features()));
    }
    addRefit(best, Folds.LOWEST, judged, "a fit without the lowest value");
    addRefit(best, Folds.HIGHEST, judged, "a fit without the highest value");
    return members;
  }

  private void addRefit(Candidate best, int fold, Twin judged, String label) {
    Twin refit = best.withoutFold().get(fold);
    boolean copy =
        Probes.suit(judged)
            && Probes.suit(refit)
            && new Probes(best.twin(), horizon).isNearer(refit, COPY, judged);
    if (!copy) {
      addAround(best.twin(), refit, label);
    }
  }

  /** For a refined twin, whose errors come from the noise and from its orders. */
  public List<Peer> from(OutputErrorFit.Result refined) {
    for (Twin rival : refined.rivals()) {
      addAround(refined.twin(), rival, "a twin with " + Explanation.shape(rival.features()));
    }
    for (Twin draw : refined.draws()) {
      addLasting("a fit that the noise allows", refined.twin(), draw, STANDARD_ERRORS);
      addLasting("a fit that the noise allows", refined.twin(), draw, -STANDARD_ERRORS);
    }
    return members;
  }

  private List<Candidate> rivals(List<Candidate> ranked, Candidate best) {
    List<Candidate> taken = new ArrayList<>(List.of(best));
    for (Candidate candidate : ranked) {
      boolean good = candidate.error() <= Math.max(1e-4, 30 * best.error());
      if (taken.size() <= RIVALS
          && good
          && taken.stream().noneMatch(other -> isAlike(other.features(), candidate.features()))
          && stability.lasts(candidate)) {
        taken.add(candidate);
      }
    }
    return taken.subList(1, taken.size());
  }

  private static boolean isAlike(FeatureMap first, FeatureMap second) {
    return Family.areKin(first, second)
        ? Family.order(first) == Family.order(second)
        : first.equals(second);
  }

  private void addAround(Twin best, Twin other, String label) {
    FeatureMap a = best.features();
    FeatureMap b = other.features();
    boolean averageable =
        a.equals(b)
            || (Family.areKin(a, b) && trainer.isFeasible(FeatureLibrary.of(a).union(a, b)));
    if (averageable) {
      addLasting(label, best, other, STRETCH);
      addLasting("the mirror image of " + label, best, other, -STRETCH);
    } else {
      add(label, other);
    }
  }

  /**
   * An average that cannot even hold the training values says nothing, so a milder one is taken.
   */
  private void addLasting(String label, Twin best, Twin other, double stretch) {
    for (double share : List.of(stretch, stretch / 2, stretch / 4)) {
      Twin average = ModelAverage.of(trainer, best, other, share);
      if (stability.lasts(average)) {
        add(label, average);
        return;
      }
    }
    if (!stability.lasts(best)) {
      add(label, ModelAverage.of(trainer, best, other, stretch));
    }
  }

  private void add(String label, Twin twin) {
    members.add(
        new Peer(
            label,
            twin.features(),
            twin.ridge(),
            twin.coverage().anchors(),
            twin.stepMap().weights()));
  }
}
