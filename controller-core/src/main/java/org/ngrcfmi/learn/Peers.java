package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.twin.Evidence.Peer;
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
final class Peers {
  private static final double STRETCH = 1.5;
  private static final double STANDARD_ERRORS = 2.5;
  private static final int RIVALS = 2;

  /** A fit adds nothing if it is this near the best twin, as a share of the judged twin's gap. */
  private static final double COPY = 0.05;

  private final Trainer trainer;
  private final int horizon;
  private final Stamina stamina;
  private final List<Peer> peers = new ArrayList<>();

  Peers(Examination exam, Stamina stamina) {
    trainer = exam.trainer();
    horizon = exam.horizon();
    this.stamina = stamina;
  }

  List<Peer> from(List<Candidate> ranked, Twin judged) {
    Candidate best = stamina.bestOf(ranked);
    if (!best.twin().equals(judged)) {
      add("the best twin found, " + Explanation.shape(best.features()), best.twin());
    }
    for (Candidate rival : rivals(ranked, best)) {
      addAround(best.twin(), rival.twin(), "a twin with " + Explanation.shape(rival.features()));
    }
    addRefit(best, Folds.LOWEST, judged, "a fit without the lowest value");
    addRefit(best, Folds.HIGHEST, judged, "a fit without the highest value");
    return peers;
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
  List<Peer> from(Refinement.Result refined) {
    for (Twin rival : refined.rivals()) {
      addAround(refined.twin(), rival, "a twin with " + Explanation.shape(rival.features()));
    }
    for (Twin draw : refined.draws()) {
      addLasting("a fit that the noise allows", refined.twin(), draw, STANDARD_ERRORS);
      addLasting("a fit that the noise allows", refined.twin(), draw, -STANDARD_ERRORS);
    }
    return peers;
  }

  private List<Candidate> rivals(List<Candidate> ranked, Candidate best) {
    List<Candidate> taken = new ArrayList<>(List.of(best));
    for (Candidate candidate : ranked) {
      boolean good = candidate.error() <= Math.max(1e-4, 30 * best.error());
      if (taken.size() <= RIVALS
          && good
          && taken.stream().noneMatch(other -> isAlike(other.features(), candidate.features()))
          && stamina.lasts(candidate)) {
        taken.add(candidate);
      }
    }
    return taken.subList(1, taken.size());
  }

  private static boolean isAlike(FeatureMap first, FeatureMap second) {
    return (first instanceof FeatureMap.Joint a && second instanceof FeatureMap.Joint b)
        ? sameTaps(a, b) && a.order() == b.order()
        : first.equals(second);
  }

  private static boolean sameTaps(FeatureMap a, FeatureMap b) {
    return a.taps() == b.taps() && a.spacing() == b.spacing();
  }

  private void addAround(Twin best, Twin other, String label) {
    boolean blendable =
        best.features().equals(other.features())
            || (best.features() instanceof FeatureMap.Joint
                && other.features() instanceof FeatureMap.Joint
                && sameTaps(best.features(), other.features())
                && trainer.isFeasible(Family.union(best.features(), other.features())));
    if (blendable) {
      addLasting(label, best, other, STRETCH);
      addLasting("the mirror image of " + label, best, other, -STRETCH);
    } else {
      add(label, other);
    }
  }

  /** A blend that cannot even hold the training values says nothing, so a milder one is taken. */
  private void addLasting(String label, Twin best, Twin other, double stretch) {
    for (double share : List.of(stretch, stretch / 2, stretch / 4)) {
      Twin blend = Blend.of(trainer, best, other, share);
      if (stamina.lasts(blend)) {
        add(label, blend);
        return;
      }
    }
    if (!stamina.lasts(best)) {
      add(label, Blend.of(trainer, best, other, stretch));
    }
  }

  private void add(String label, Twin twin) {
    peers.add(
        new Peer(
            label,
            twin.features(),
            twin.ridge(),
            twin.coverage().anchors(),
            twin.stepMap().weights()));
  }
}
