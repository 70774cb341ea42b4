package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;

/**
 * The best candidate models of different kinds, whose steps are averaged. Which of several good
 * twins wins on the folds is partly luck, and their mean depends less on that.
 *
 * @param members the best first
 */
record WeightedEnsemble(List<CandidateModel> members, HeldOut heldOut) {
  private static final int MAX_MEMBERS = 5;

  /** A member errs by at most this many times as much as the best. */
  private static final double GOOD = 1.5;

  /**
   * A further member may raise the held-out error by this factor, which is within its own doubt.
   */
  private static final double HARMLESS = 1.05;

  /** A rival's log-likelihood is at most this much lower, which is within the folds' chance. */
  private static final double AS_LIKELY = 4;

  /** Of candidate models with the best first. Members agree with it on feed-through. */
  static WeightedEnsemble of(List<CandidateModel> ranked) {
    CandidateModel best = ranked.get(0);
    WeightedEnsemble combined = alone(best);
    Set<List<?>> kinds = new HashSet<>(Set.of(best.kind()));
    for (CandidateModel other : ranked) {
      boolean good =
          best.error() > CandidateModel.EXACT
              && other.error() <= GOOD * best.error()
              && other.structure().feedThrough() == best.structure().feedThrough()
              && other.structure().integrating() == best.structure().integrating()
              && combined.members.stream().noneMatch(member -> member.error() == other.error());
      if (good && combined.members.size() < MAX_MEMBERS && kinds.add(other.kind())) {
        List<CandidateModel> more =
            Stream.concat(combined.members.stream(), Stream.of(other)).toList();
        HeldOut together = HeldOut.of(best.dictionary, withoutFolds(more), best.reach);
        if (together.error() <= HARMLESS * Math.min(best.error(), combined.heldOut.error())) {
          combined = new WeightedEnsemble(more, together);
        }
      }
    }
    return combined;
  }

  static WeightedEnsemble alone(CandidateModel candidate) {
    return new WeightedEnsemble(List.of(candidate), candidate.heldOut);
  }

  /**
   * Of candidate models that are ranked by their innovations, those of other kinds that the data
   * support about as well as the first, each without one fold.
   */
  static List<DrivenTwin> rivals(List<CandidateModel> ranked) {
    CandidateModel best = ranked.get(0);
    Records records = best.dictionary.records;
    double worst = best.score() * (1 + AS_LIKELY / records.searchSteps() / records.signals.size());
    Set<List<?>> kinds = new HashSet<>(Set.of(best.kind()));
    List<CandidateModel> rivals =
        ranked.stream()
            .filter(other -> other.score() <= worst && kinds.add(other.kind()))
            .limit(MAX_MEMBERS - 1)
            .toList();
    return eachWithoutAFold(rivals);
  }

  CandidateModel leader() {
    return members.get(0);
  }

  MeasuredTwin.Fit finish() {
    DrivenTwin twin =
        Blend.of(members.parallelStream().map(CandidateModel::finish).toList(), shares(members));
    return new MeasuredTwin.Fit(twin, leader().structure().feedThrough(), heldOut.window());
  }

  /** Its fit without each fold, and each of several members alone, without one fold. */
  List<DrivenTwin> ensemble() {
    List<DrivenTwin> alone = members.size() > 1 ? eachWithoutAFold(members) : List.of();
    return Stream.concat(withoutFolds(members).stream(), alone.stream()).distinct().toList();
  }

  private static List<DrivenTwin> eachWithoutAFold(List<CandidateModel> candidates) {
    return IntStream.range(0, candidates.size())
        .mapToObj(i -> candidates.get(i).twins().get(i % candidates.get(i).fits.size()))
        .toList();
  }

  private static List<DrivenTwin> withoutFolds(List<CandidateModel> members) {
    return IntStream.range(0, members.get(0).fits.size())
        .mapToObj(
            fold ->
                Blend.of(
                    members.stream().map(member -> member.fits.get(fold).readout.twin()).toList(),
                    shares(members)))
        .toList();
  }

  /** In inverse proportion to the squared errors. */
  private static List<Double> shares(List<CandidateModel> members) {
    double[] precisions =
        members.stream()
            .mapToDouble(member -> Math.max(CandidateModel.EXACT, member.error()))
            .map(error -> 1 / (error * error))
            .toArray();
    double sum = Arrays.stream(precisions).sum();
    return Arrays.stream(precisions).mapToObj(precision -> precision / sum).toList();
  }
}
