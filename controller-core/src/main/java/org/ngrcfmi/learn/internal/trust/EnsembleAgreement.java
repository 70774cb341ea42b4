package org.ngrcfmi.learn.internal.trust;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.internal.trust.LongRuns.Launch;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Coverage.Anchor;
import org.ngrcfmi.twin.Evidence;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * Tests a twin's claims by further runs: its own from where the recordings began, and one of each
 * member. A member whose run does not bear a claim out gets all the starts that the twin had.
 */
public record EnsembleAgreement(
    Twin twin, List<Twin> members, int signal, Continuation continuation) {
  /** Members' maxima may differ by this share of the signal's range in training. */
  private static final double AGREEMENT = 0.1;

  private static final int FIRST_SWING = 500;

  /** For each claim, the first objection to it. */
  public List<Optional<String>> objections(Evidence evidence, List<Scan.Point> claims) {
    List<List<Behaviour>> runs =
        IntStream.rangeClosed(0, members.size())
            .parallel()
            .mapToObj(
                i -> i == 0 ? fromStart(evidence, claims) : ramped(members.get(i - 1), claims))
            .toList();
    return IntStream.range(0, claims.size())
        .parallel()
        .mapToObj(
            i -> objection(evidence, claims.get(i), runs.stream().map(r -> r.get(i)).toList()))
        .toList();
  }

  /** A run from where the recordings began shows other basins, and cycles that are not stable. */
  private List<Behaviour> fromStart(Evidence evidence, List<Scan.Point> claims) {
    int steps = 3 * continuation.steps();
    return new LongRuns(twin, signal, steps, steps / 4, continuation.resolution())
        .of(claims.stream().map(c -> launch(evidence.starts(), c.parameter(), 0)).toList());
  }

  private List<Behaviour> ramped(Twin member, List<Scan.Point> claims) {
    int steps = continuation.steps();
    List<Anchor> anchors = member.coverage().anchors();
    return new LongRuns(member, signal, steps, steps / 10 * 3, continuation.resolution())
        .of(claims.stream().map(c -> launch(anchors, c.parameter(), steps / 10)).toList());
  }

  private Launch launch(List<Anchor> anchors, double value, int rampSteps) {
    Anchor nearest =
        anchors.stream()
            .min(Comparator.comparingDouble(anchor -> Math.abs(anchor.parameter() - value)))
            .orElseThrow();
    return new Launch(
        nearest.history(), Schedule.ramp(nearest.parameter(), value, rampSteps * twin.step()));
  }

  /** {@code runs} holds the twin's own run, followed by those of the members. */
  private Optional<String> objection(Evidence evidence, Scan.Point point, List<Behaviour> runs) {
    Behaviour claim = point.behaviour();
    Behaviour own = runs.get(0);
    if (!isSameKind(own, claim)) {
      return Optional.of(
          "the regime depends on the start: a long run from where the recordings began gives %s, not %s"
              .formatted(own.describe(), claim.describe()));
    }
    if (claim.regime() != Regime.DIVERGED
        && isSwingDisputed(launch(evidence.starts(), point.parameter(), 0))) {
      return Optional.of(
          "from where the recordings began, the twin swings far beyond them, and good twins diverge");
    }
    for (int i = 0; i < members.size(); i++) {
      Behaviour first = runs.get(i + 1);
      Behaviour found =
          settles(first, claim)
              ? first
              : continuation.at(Dynamics.of(members.get(i), name()), point.parameter());
      Optional<String> dissent = dissent(found, claim);
      if (dissent.isPresent()) {
        String label = evidence.peers().get(i).label();
        return Optional.of("good twins disagree: " + label + " " + dissent.get());
      }
    }
    return Optional.empty();
  }

  /** A first swing through unrecorded states may end in another basin than the twin thinks. */
  private boolean isSwingDisputed(Launch start) {
    Series swing = twin.predict(start.history(), start.schedule(), FIRST_SWING).states();
    return IntStream.range(0, swing.rows())
            .anyMatch(
                row ->
                    DivergenceCheck.outside(twin.coverage().signals(), swing, row)
                        > DivergenceCheck.MIN_EXCURSION)
        && members.stream()
            .filter(member -> member.features().historyLength() <= start.history().rows())
            .anyMatch(
                member ->
                    member.predict(start.history(), start.schedule(), FIRST_SWING).diverged());
  }

  /** One start cannot show a collapse, nor chaos for which the twin needed a longer run. */
  private static boolean settles(Behaviour first, Behaviour claim) {
    return isSameKind(first, claim) && 2 * first.maxima().size() > claim.maxima().size();
  }

  private Optional<String> dissent(Behaviour found, Behaviour claim) {
    if (!isSameKind(found, claim)) {
      return Optional.of("gives %s, not %s".formatted(found.describe(), claim.describe()));
    }
    double gap = Math.abs(peak(found) - peak(claim));
    return gap > AGREEMENT * twin.coverage().signals().get(signal).width()
        ? Optional.of("moves the peak of %s by %s".formatted(name(), Numbers.rounded(gap, 2)))
        : Optional.empty();
  }

  private String name() {
    return twin.signals().get(signal);
  }

  private static boolean isSameKind(Behaviour a, Behaviour b) {
    return a.regime() == b.regime() && a.period() == b.period();
  }

  private static double peak(Behaviour behaviour) {
    return behaviour.maxima().stream().max(Double::compare).orElse(0.0);
  }
}
