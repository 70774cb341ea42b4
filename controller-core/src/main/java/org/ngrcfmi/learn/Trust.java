package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.learn.internal.trust.DivergenceCheck;
import org.ngrcfmi.learn.internal.trust.EnsembleAgreement;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Evidence;
import org.ngrcfmi.twin.Twin;

/**
 * Judges whether the regime that a twin predicts at a parameter value can be trusted, from the
 * twin's file alone. Further inputs are at {@link Twin#inputValues}. Safe to share between threads.
 */
public final class Trust {
  /** The most widths of the training range that a trusted value may lie outside it. */
  private static final double REACH = 4;

  /**
   * Values are judged in groups of up to this many, or fewer if their runs would fill the memory.
   */
  private static final int MAX_LANES = 128;

  private static final int MAX_LANE_STEPS = MAX_LANES * Continuation.DEFAULT.steps();

  /** Whether a prediction is trusted, and a phrase that says why or why not. */
  public record Verdict(boolean trusted, String reason) {}

  private final Twin twin;
  private final Dynamics dynamics;
  private final Continuation continuation;
  private final List<Twin> members;
  private final EnsembleAgreement agreement;

  private Trust(Twin twin, int signal, Continuation continuation) {
    this.twin = twin;
    dynamics = Dynamics.of(twin, twin.signals().get(signal));
    this.continuation = continuation;
    members = twin.evidence().stream().flatMap(e -> e.peers().stream()).map(twin::peer).toList();
    agreement = new EnsembleAgreement(twin, members, signal, continuation);
  }

  /** Judges the regime and the period of the signal with that index. */
  public static Trust of(Twin twin, int signal) {
    return of(twin, signal, Continuation.DEFAULT);
  }

  /** As {@link #of(Twin, int)}, for scans made with another continuation. */
  public static Trust of(Twin twin, int signal, Continuation continuation) {
    return new Trust(twin, signal, continuation);
  }

  public Verdict at(double parameter) {
    return along(new double[] {parameter}).get(0);
  }

  public List<Verdict> along(double[] parameters) {
    return along(continuation.scan(dynamics, Arrays.stream(parameters).boxed().toList()));
  }

  /** One verdict for each point of a scan of this twin and signal. */
  public List<Verdict> along(Scan scan) {
    List<Scan.Point> points = scan.points();
    if (twin.evidence().isEmpty()) {
      var verdict =
          new Verdict(false, "the twin was fitted without a selection, so it has no ensemble");
      return Collections.nCopies(points.size(), verdict);
    }
    int most = Math.max(1, Math.min(MAX_LANES, MAX_LANE_STEPS / continuation.steps()));
    int groups = (points.size() + most - 1) / most;
    return IntStream.range(0, groups)
        .parallel()
        .mapToObj(g -> points.subList(bound(points, g, groups), bound(points, g + 1, groups)))
        .flatMap(group -> judge(twin.evidence().orElseThrow(), group).stream())
        .toList();
  }

  private static int bound(List<Scan.Point> points, int group, int groups) {
    return (int) ((long) points.size() * group / groups);
  }

  private List<Verdict> judge(Evidence evidence, List<Scan.Point> points) {
    List<Optional<String>> weaknesses =
        points.parallelStream()
            .map(
                point ->
                    weakness(evidence)
                        .or(() -> distance(evidence, point.parameter()))
                        .or(() -> unsupportedDivergence(point)))
            .toList();
    List<Scan.Point> open =
        IntStream.range(0, points.size())
            .filter(i -> weaknesses.get(i).isEmpty())
            .mapToObj(points::get)
            .toList();
    Iterator<Optional<String>> objections = agreement.objections(evidence, open).iterator();
    List<Verdict> verdicts = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      String claim = points.get(i).behaviour().describe();
      verdicts.add(
          weaknesses
              .get(i)
              .or(objections::next)
              .map(reason -> new Verdict(false, reason))
              .orElseGet(
                  () ->
                      new Verdict(
                          true,
                          "all %s twins of the ensemble agree: %s"
                              .formatted(members.size(), claim))));
    }
    return verdicts;
  }

  private Optional<String> weakness(Evidence evidence) {
    if (!evidence.selection().adequate()) {
      return Optional.of("the twin fails on the recordings that were left out of its fit");
    }
    return Optional.empty();
  }

  private Optional<String> distance(Evidence evidence, double parameter) {
    for (int input = 0; input < twin.inputs().size(); input++) {
      double value = input == Coverage.PARAMETER ? parameter : twin.inputValues().get(input);
      double outside = twin.coverage().inputs().get(input).widthsOutside(value);
      // Two values cannot show whether the input acts linearly; each further one is a check.
      int values = evidence.inputValues().get(input);
      double reach = Math.min(REACH, values - 1.5);
      if (outside > reach) {
        return Optional.of(
            "%s lies %s widths of its training range outside that range; %s values allow %s"
                .formatted(
                    twin.inputs().get(input),
                    Numbers.rounded(outside, 3),
                    values,
                    Numbers.plain(reach)));
      }
    }
    return Optional.empty();
  }

  private Optional<String> unsupportedDivergence(Scan.Point point) {
    if (point.behaviour().regime() != Regime.DIVERGED) {
      return Optional.empty();
    }
    double reach =
        DivergenceCheck.undisputedReach(twin, members, point.parameter(), continuation.steps());
    return reach >= DivergenceCheck.MIN_EXCURSION
        ? Optional.empty()
        : Optional.of("the twin leaves the recorded region, and good twins disagree on where to");
  }
}
