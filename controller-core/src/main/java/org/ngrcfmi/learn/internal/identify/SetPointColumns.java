package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;

/**
 * Finds the set points among a log's signals. The plant does not cause them, and a twin that had
 * them would take their effect through the old controller for an effect on the plant.
 */
public final class SetPointColumns {
  /** A set point steps or ramps, so its slope changes in less than this share of the rows. */
  private static final double BENDS = 0.25;

  /** A change of slope below this share of the largest is the rounding of a ramp. */
  private static final double ROUNDING = 0.01;

  /** The other columns' past may predict this share of its moves, beyond what chance does. */
  private static final double CAUSED = 0.1;

  /** Knowing it takes at least this share off what is unexplained of an input. */
  private static final double EXPLAINS = 0.5;

  private SetPointColumns() {}

  /** The recordings without them. {@code notes} hears of each. */
  public static Recordings leaveOut(Recordings data, Consumer<String> notes) {
    List<String> kept = new ArrayList<>(data.signals());
    find(new Records(data))
        .forEach(
            (setPoint, signal) -> {
              kept.remove(setPoint);
              notes.accept(
                  "column '%s' is the set point of '%s' and is left out"
                      .formatted(setPoint, signal));
            });
    return new Recordings(
        kept,
        data.inputs(),
        data.step(),
        data.runs().stream()
            .map(run -> new Run(run.signals().select(data.signals(), kept), run.inputs()))
            .toList());
  }

  /** Each set point by name, with the signal that follows it. */
  private static Map<String, String> find(Records records) {
    var model = new Autoregression(records);
    List<Integer> found =
        IntStream.range(0, model.signals)
            .filter(s -> isDrawn(records, s) && isFree(model, s) && movesAnInput(model, s))
            .boxed()
            .toList();
    List<String> names = records.data.signals();
    Map<String, String> followers = new LinkedHashMap<>();
    for (int setPoint : found) {
      double least = Double.POSITIVE_INFINITY;
      for (int s = 0; s < names.size(); s++) {
        double distance = distance(records, setPoint, s);
        if (!found.contains(s) && distance < least && distance < reach(records, setPoint, s)) {
          least = distance;
          followers.put(names.get(setPoint), names.get(s));
        }
      }
    }
    return followers;
  }

  /** Whether it is made of straight lines, which no measurement is. */
  private static boolean isDrawn(Records records, int signal) {
    double[] bends =
        records.data.runs().stream()
            .flatMapToDouble(
                run ->
                    Arrays.stream(
                        Records.differences(Records.differences(run.signals())).column(signal)))
            .map(Math::abs)
            .toArray();
    double least = ROUNDING * Arrays.stream(bends).max().orElse(0);
    return Arrays.stream(bends).filter(bend -> bend > least).count() < BENDS * bends.length;
  }

  /** A coarse sensor is made of straight lines too, but the other columns foretell its moves. */
  private static boolean isFree(Autoregression model, int signal) {
    double chance = 2.0 * model.lags * model.columns / Stretch.steps(model.stretches);
    double alone = model.squares(signal, List.of(signal));
    return model.squares(signal, IntStream.range(0, model.columns).boxed().toList())
        >= (1 - CAUSED - chance) * alone;
  }

  private static boolean movesAnInput(Autoregression model, int signal) {
    return IntStream.range(model.signals, model.columns)
        .anyMatch(
            input ->
                model.squaresGivenRow(input, -1)
                    < (1 - EXPLAINS) * model.squaresGivenRow(input, signal));
  }

  /** The root-mean-square difference of two signals. */
  private static double distance(Records records, int one, int other) {
    return Math.sqrt(
        records.data.runs().stream()
            .map(Run::signals)
            .flatMapToDouble(
                rows ->
                    IntStream.range(0, rows.rows())
                        .mapToDouble(i -> rows.get(i, one) - rows.get(i, other)))
            .map(error -> error * error)
            .average()
            .orElseThrow());
  }

  /** How far a signal may lie from its set point: a P controller leaves an offset. */
  private static double reach(Records records, int setPoint, int signal) {
    Spread wanted = records.signals.get(setPoint);
    return 2 * (wanted.width() + records.signals.get(signal).deviation());
  }
}
