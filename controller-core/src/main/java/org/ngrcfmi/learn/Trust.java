package org.ngrcfmi.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Evidence;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * Judges whether the regime that a twin predicts at a parameter value can be trusted, from the
 * twin's file alone. Further inputs are at {@link Twin#inputValues}. Safe to share between threads.
 */
public final class Trust {
  /** The most widths of the training range that a trusted value may lie outside it. */
  private static final double REACH = 4;

  /** Peers' maxima may differ by this share of the signal's range in training. */
  private static final double AGREEMENT = 0.1;

  /** How many widths outside the recorded signals peers must agree on a collapse. */
  private static final double MIN_ESCAPE = 0.5;

  /** Whether a prediction is trusted, and a phrase that says why or why not. */
  public record Verdict(boolean trusted, String reason) {}

  private final Twin twin;
  private final int signal;
  private final Continuation continuation;
  private final List<Twin> peers;

  private Trust(Twin twin, int signal, Continuation continuation) {
    this.twin = twin;
    this.signal = signal;
    this.continuation = continuation;
    peers = twin.evidence().stream().flatMap(e -> e.peers().stream()).map(twin::peer).toList();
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
    return along(continuation.scan(dynamics(twin), Arrays.stream(parameters).boxed().toList()));
  }

  /** One verdict for each point of a scan of this twin and signal. */
  public List<Verdict> along(Scan scan) {
    return scan.points().parallelStream().map(this::judge).toList();
  }

  private Verdict judge(Scan.Point point) {
    Optional<Evidence> evidence = twin.evidence();
    if (evidence.isEmpty()) {
      return new Verdict(false, "the twin was fitted without a selection, so it has no peers");
    }
    return weakness(evidence.get())
        .or(() -> distance(evidence.get(), point.parameter()))
        .or(() -> unsupportedEscape(point))
        .or(() -> otherStart(evidence.get(), point))
        .or(() -> dissent(evidence.get(), point))
        .map(reason -> new Verdict(false, reason))
        .orElseGet(
            () ->
                new Verdict(
                    true,
                    "all %s peer twins agree: %s"
                        .formatted(peers.size(), point.behaviour().describe())));
  }

  private Optional<String> weakness(Evidence evidence) {
    if (!evidence.selection().adequate()) {
      return Optional.of("the twin fails on the recordings that were left out of its fit");
    }
    return Optional.empty();
  }

  private Optional<String> distance(Evidence evidence, double parameter) {
    for (int input = 0; input < twin.inputs().size(); input++) {
      double value = input == 0 ? parameter : twin.inputValues().get(input);
      double outside = widthsOutside(twin.coverage().inputs().get(input), value);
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

  private Optional<String> unsupportedEscape(Scan.Point point) {
    if (point.behaviour().regime() != Regime.DIVERGED) {
      return Optional.empty();
    }
    double reach = Escape.undisputedReach(twin, peers, point.parameter(), continuation.steps());
    return reach >= MIN_ESCAPE
        ? Optional.empty()
        : Optional.of("the twin leaves the recorded region, and good twins disagree on where to");
  }

  /** A run from where the recordings began shows other basins, and cycles that are not stable. */
  private Optional<String> otherStart(Evidence evidence, Scan.Point point) {
    Behaviour claim = point.behaviour();
    var start =
        evidence.starts().stream()
            .min(Comparator.comparingDouble(a -> Math.abs(a.parameter() - point.parameter())))
            .orElseThrow();
    int steps = 3 * continuation.steps();
    var run = twin.predict(start.history(), Schedule.constant(point.parameter()), steps);
    if (run.diverged()) {
      return Optional.empty();
    }
    Behaviour found =
        Behaviour.of(run.states().tail(steps / 4).column(signal), dynamics(twin).scale());
    return found.regime() == claim.regime() && found.period() == claim.period()
        ? Optional.empty()
        : Optional.of(
            "the regime depends on the start: a long run from where the recordings began gives %s, not %s"
                .formatted(found.describe(), claim.describe()));
  }

  private Optional<String> dissent(Evidence evidence, Scan.Point point) {
    Behaviour claim = point.behaviour();
    for (int i = 0; i < peers.size(); i++) {
      Evidence.Peer peer = evidence.peers().get(i);
      Behaviour found = continuation.at(dynamics(peers.get(i)), point.parameter());
      if (found.regime() != claim.regime() || found.period() != claim.period()) {
        return Optional.of(
            "good twins disagree: %s gives %s, not %s"
                .formatted(peer.label(), found.describe(), claim.describe()));
      }
      if (claim.regime() != Regime.DIVERGED
          && gap(claim, found) > AGREEMENT * dynamics(twin).scale()) {
        return Optional.of(
            "good twins disagree: %s moves the peak of %s by %s"
                .formatted(
                    peer.label(),
                    twin.signals().get(signal),
                    Numbers.rounded(gap(claim, found), 2)));
      }
    }
    return Optional.empty();
  }

  private static double gap(Behaviour a, Behaviour b) {
    return Math.abs(peak(a) - peak(b));
  }

  private static double peak(Behaviour behaviour) {
    return behaviour.maxima().stream().max(Double::compare).orElse(0.0);
  }

  private Dynamics dynamics(Twin of) {
    return Dynamics.of(of, twin.signals().get(signal));
  }

  /** How far a value lies outside a range, in widths of that range; 0 inside it. */
  static double widthsOutside(Spread range, double value) {
    return Math.max(0, Math.max(range.min() - value, value - range.max())) / range.width();
  }
}
