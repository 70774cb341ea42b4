package org.ngrcfmi.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.track.trial.LoopMargins;
import org.ngrcfmi.track.trial.Parameter;

/**
 * The largest changes, one at a time, under which a controller still passes. Each is a step of a
 * fixed ladder, found by bisection, so a smaller change is taken to pass if a larger one does. A
 * margin of 0 means that even the first step fails.
 *
 * @param load in either direction, as a share of each command's scale
 * @param noise a deviation beyond the declared noise, as a share of each signal's scale
 * @param delay in samples, beyond that of the master
 * @param trials how many had to pass at each step
 * @param loop for set points, the classical margins; null if they could not be measured
 * @param waiting for a transition, the changes under which the plant lasts through the warm-up by
 *     itself, and else null. Beyond them, the controller must be enabled from the start.
 */
public record Margins(
    List<OfParameter> parameters,
    double load,
    double noise,
    int delay,
    int trials,
    @Nullable LoopMargins loop,
    @Nullable List<OfParameter> waiting) {
  private static final List<Double> SHARES =
      List.of(0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5);

  /** Near a bifurcation, a thousandth of a parameter can be more than all its regimes span. */
  private static final List<Double> FINE_SHARES =
      Stream.concat(Stream.of(1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4), SHARES.stream()).toList();

  private static final List<Double> DELAYS = List.of(1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0);

  public Margins(List<OfParameter> parameters, double load, double noise, int delay, int trials) {
    this(parameters, load, noise, delay, trials, null);
  }

  public Margins(
      List<OfParameter> parameters,
      double load,
      double noise,
      int delay,
      int trials,
      @Nullable LoopMargins loop) {
    this(parameters, load, noise, delay, trials, loop, null);
  }

  public Margins with(@Nullable LoopMargins measured) {
    return new Margins(parameters, load, noise, delay, trials, measured, waiting);
  }

  /** By what shares of its {@code value} a parameter may shrink and grow. */
  public record OfParameter(String name, double value, double down, double up) {}

  /** Says for each change whether its trials pass. */
  @FunctionalInterface
  public interface Rig {
    List<Boolean> passes(List<Change> changes);
  }

  /** The steps of a ladder up to {@code passed} pass, and those from {@code failed} on do not. */
  private static final class Bisection {
    final List<Double> ladder;
    final DoubleFunction<Change> change;
    int passed = -1;
    int failed;

    Bisection(List<Double> ladder, DoubleFunction<Change> change) {
      this.ladder = ladder;
      this.change = change;
      failed = ladder.size();
    }

    int middle() {
      return (passed + failed + 1) / 2;
    }

    double margin() {
      return passed < 0 ? 0 : ladder.get(passed);
    }
  }

  /** Each parameter's {@code low} and {@code high} are the farthest that it may go. */
  public static Margins search(List<Parameter> parameters, int trials, Rig rig) {
    return search(parameters, trials, rig, SHARES);
  }

  /** The same in finer steps, for a transition. {@code waits} tries the plant by itself. */
  public static Margins ofTransition(List<Parameter> parameters, int trials, Rig rig, Rig waits) {
    Margins found = search(parameters, trials, rig, FINE_SHARES);
    List<Bisection> alone = bisections(parameters, FINE_SHARES);
    bisect(alone, waits);
    return new Margins(
        found.parameters,
        found.load,
        found.noise,
        found.delay,
        trials,
        null,
        margins(parameters, alone));
  }

  private static Margins search(
      List<Parameter> parameters, int trials, Rig rig, List<Double> shares) {
    List<Bisection> all = bisections(parameters, shares);
    var below = new Bisection(SHARES, share -> new Change(Map.of(), -share, 0, 0));
    var above = new Bisection(SHARES, share -> new Change(Map.of(), share, 0, 0));
    var noise = new Bisection(SHARES, share -> new Change(Map.of(), 0, share, 0));
    var delay = new Bisection(DELAYS, samples -> new Change(Map.of(), 0, 0, (int) samples));
    all.addAll(List.of(below, above, noise, delay));
    bisect(all, rig);
    return new Margins(
        margins(parameters, all),
        Math.min(below.margin(), above.margin()),
        noise.margin(),
        (int) delay.margin(),
        trials);
  }

  /** For each parameter, one down and one up. */
  private static List<Bisection> bisections(List<Parameter> parameters, List<Double> shares) {
    List<Bisection> all = new ArrayList<>();
    for (Parameter p : parameters) {
      for (int way : List.of(-1, 1)) {
        DoubleUnaryOperator value = share -> p.value() * (1 + way * share);
        List<Double> allowed =
            shares.stream()
                .filter(
                    s -> value.applyAsDouble(s) >= p.low() && value.applyAsDouble(s) <= p.high())
                .toList();
        all.add(
            new Bisection(
                allowed, s -> new Change(Map.of(p.name(), value.applyAsDouble(s)), 0, 0, 0)));
      }
    }
    return all;
  }

  private static void bisect(List<Bisection> all, Rig rig) {
    for (List<Bisection> open = open(all); !open.isEmpty(); open = open(all)) {
      Iterator<Boolean> passes =
          rig.passes(open.stream().map(b -> b.change.apply(b.ladder.get(b.middle()))).toList())
              .iterator();
      for (Bisection bisection : open) {
        if (passes.next()) {
          bisection.passed = bisection.middle();
        } else {
          bisection.failed = bisection.middle();
        }
      }
    }
  }

  private static List<OfParameter> margins(List<Parameter> parameters, List<Bisection> done) {
    return IntStream.range(0, parameters.size())
        .mapToObj(
            i ->
                new OfParameter(
                    parameters.get(i).name(),
                    parameters.get(i).value(),
                    done.get(2 * i).margin(),
                    done.get(2 * i + 1).margin()))
        .toList();
  }

  /** The margins in a line, with the tightest parameter. */
  public String describe() {
    String tightest =
        parameters.stream()
            .min(Comparator.comparingDouble(p -> Math.min(p.down, p.up)))
            .map(
                p ->
                    "%s -%s to +%s (the tightest of %s), "
                        .formatted(p.name, percent(p.down), percent(p.up), parameters.size()))
            .orElse("");
    return "%sload %s, noise %s, delay %s"
        .formatted(
            tightest, percent(load), percent(noise), delay + (delay == 1 ? " sample" : " samples"));
  }

  private static String percent(double share) {
    return Numbers.plain(100 * share) + "%";
  }

  private static List<Bisection> open(List<Bisection> all) {
    return all.stream().filter(b -> b.failed - b.passed > 1).toList();
  }
}
