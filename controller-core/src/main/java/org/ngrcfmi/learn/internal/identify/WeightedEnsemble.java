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

  /** Of candidate models with the best first. Members agree with it on feed-through. */
  static WeightedEnsemble of(List<CandidateModel> ranked) {
    CandidateModel best = ranked.get(0);
    var combined = new WeightedEnsemble(List.of(best), best.heldOut);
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
    Stream<DrivenTwin> alone =
        IntStream.range(0, members.size() > 1 ? members.size() : 0)
            .mapToObj(i -> members.get(i).fits.get(i % leader().fits.size()).readout.twin());
    return Stream.concat(withoutFolds(members).stream(), alone).toList();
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
