package org.ngrcfmi.learn.internal.driven;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Row;
import org.ngrcfmi.twin.internal.model.Taps;

/** Finds which signals and taps a twin needs for some rows of a plant's runs. */
public final class DrivenLearner {
  /** The most elements of a twin's state. */
  public static final int MAX_STATE = 48;

  private static final int FIT_ROWS = 4000;
  private static final int SCREENING_ROWS = 1000;
  private static final List<Integer> SAMPLES = List.of(1, 2, 3, 4, 6);

  /** An error that no longer matters beside a plant's own changes. */
  private static final double ADEQUATE = 0.003;

  /** More taps or signals must lower the error by this factor. */
  private static final double WORTHWHILE = 1.6;

  /** Friction must lower the error by this factor, with and without products. */
  private static final double CLEARLY_BETTER = 1.25;

  private final Recordings data;
  private final List<Row> rows;

  public DrivenLearner(Recordings data, List<Row> rows) {
    this.data = data;
    this.rows = rows;
  }

  /**
   * The linear twin, the polynomial one if it differs, and one with friction if that is clearly
   * better. None if there are too few rows.
   */
  public List<Fitted> fit(Taps taps) {
    List<Fitted> fits = new ArrayList<>();
    DrivenFit.of(data, taps, rows, FIT_ROWS)
        .ifPresent(fit -> fits.addAll(List.of(fit.linear(), fit.nonlinear())));
    if (!fits.isEmpty() && fits.get(1).error() > ADEQUATE) {
      DrivenFit.of(data, taps, rows, FIT_ROWS)
          .filter(fit -> CLEARLY_BETTER * fit.withFriction().error() < fits.get(0).error())
          .map(DrivenFit::nonlinear)
          .filter(fit -> CLEARLY_BETTER * fit.error() < fits.get(1).error())
          .ifPresent(fits::add);
    }
    return fits.stream().distinct().toList();
  }

  public Optional<Fitted> linear(Taps taps) {
    return DrivenFit.of(data, taps, rows, FIT_ROWS).map(DrivenFit::linear);
  }

  /**
   * The fewest taps that predict about as well as any, and the next fewer if those helped too.
   *
   * @param delay samples before the plant answers an input
   */
  public List<Taps> taps(List<Integer> signals, int delay) {
    List<Taps> worthwhile = new ArrayList<>();
    double least = Double.POSITIVE_INFINITY;
    for (Taps taps : ladder(signals, delay)) {
      if (least <= ADEQUATE) {
        break;
      }
      double error = screen(taps).map(Fitted::error).orElse(Double.POSITIVE_INFINITY);
      if (WORTHWHILE * error < least) {
        least = error;
        worthwhile.add(0, taps);
      }
    }
    return worthwhile.stream().limit(2).toList();
  }

  /** The signals without those that help to predict no other, unless they are {@code wanted}. */
  public List<Integer> needed(List<Integer> signals, Set<Integer> wanted) {
    Fitted best = wanted.containsAll(signals) ? null : screen(new Taps(signals, 1, 1)).orElse(null);
    if (best == null) {
      return signals;
    }
    for (int size = Integer.MAX_VALUE; best.taps().signals().size() < size; ) {
      List<Integer> left = best.taps().signals();
      size = left.size();
      for (int i = size - 1; i >= 0; i--) {
        Integer signal = left.get(i);
        if (!wanted.contains(signal)) {
          List<Integer> fewer =
              best.taps().signals().stream().filter(s -> !s.equals(signal)).toList();
          Fitted other = screen(new Taps(fewer, 1, 1)).orElse(null);
          best = other != null && isAsGood(other, best) ? other : best;
        }
      }
    }
    return best.taps().signals();
  }

  private static boolean isAsGood(Fitted fewer, Fitted more) {
    List<Integer> signals = fewer.taps().signals();
    return IntStream.range(0, signals.size())
        .allMatch(
            s -> {
              double before = more.errors().get(more.taps().signals().indexOf(signals.get(s)));
              return fewer.errors().get(s) <= WORTHWHILE * before + ADEQUATE;
            });
  }

  private Optional<Fitted> screen(Taps taps) {
    return DrivenFit.of(data, taps, rows, SCREENING_ROWS).map(DrivenFit::nonlinear);
  }

  /** Ever larger states: more samples, each with and without inputs for a dead time. */
  private List<Taps> ladder(List<Integer> signals, int delay) {
    ToDoubleFunction<Taps> size =
        taps -> signals.size() * taps.samples() + data.inputs().size() * taps.inputs();
    return SAMPLES.stream()
        .flatMap(
            samples ->
                Stream.of(0, delay > 1 ? delay + 1 : 0)
                    .map(extra -> new Taps(signals, samples, samples + extra)))
        .distinct()
        .filter(taps -> size.applyAsDouble(taps) <= MAX_STATE)
        .sorted(Comparator.comparingDouble(size))
        .toList();
  }
}
