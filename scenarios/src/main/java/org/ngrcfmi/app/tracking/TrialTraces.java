package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.report.TrialPlots;
import org.ngrcfmi.app.run.TrialRow;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Trial;

/** Hears the rows of the verdict's trials, and keeps those that a report has room for. */
@SuppressWarnings("deprecation")
final class TrialTraces implements Consumer<Episode> {
  /** This leaves a report small enough to be mailed, and holds 50 trials of a small plant. */
  private static final long ROOM = 4L << 20;

  /** Trials beyond this much are run again if they are wanted. */
  private static final long HELD = 4 * ROOM;

  private static final List<Function<TrialRow, @Nullable Double>> FIGURES =
      List.of(
          TrialRow::settlingTime,
          TrialRow::finalError,
          TrialRow::overshoot,
          TrialRow::cost,
          TrialRow::excess,
          TrialRow::travel);

  private final Campaign campaign;
  private final List<TrialPlots.Trace> held = new ArrayList<>();
  private long bytes;

  TrialTraces(Campaign campaign) {
    this.campaign = campaign;
  }

  @Override
  public void accept(Episode episode) {
    if (bytes < HELD) {
      held.add(trace(held.size(), episode));
      bytes += held.get(held.size() - 1).bytes();
    }
  }

  /** The worst trial for each figure, then those that did not pass, and then the others. */
  TrialPlots chosen(Verdict verdict, Function<Trial, Episode> again) {
    List<TrialRow> rows = verdict.grades().stream().map(g -> TrialRow.of(verdict, g)).toList();
    List<Integer> wanted =
        Stream.of(
                FIGURES.stream().flatMap(figure -> worst(rows, figure)),
                numbers(rows.size()).filter(n -> !verdict.grades().get(n).passed()),
                numbers(held.size()))
            .flatMap(part -> part)
            .distinct()
            .toList();
    List<TrialPlots.Trace> traces = new ArrayList<>();
    long room = ROOM;
    for (int number : wanted) {
      TrialPlots.Trace trace =
          number < held.size()
              ? held.get(number)
              : trace(number, again.apply(verdict.grades().get(number).trial()));
      room -= trace.bytes();
      if (room < 0) {
        break;
      }
      traces.add(trace);
    }
    return new TrialPlots(traces);
  }

  private TrialPlots.Trace trace(int number, Episode episode) {
    return TrialPlots.Trace.of(
        number, campaign.verdict(number).withForecasts(campaign.problem(), episode));
  }

  private static Stream<Integer> worst(
      List<TrialRow> rows, Function<TrialRow, @Nullable Double> figure) {
    return numbers(rows.size())
        .filter(n -> figure.apply(rows.get(n)) != null)
        .max(Comparator.comparingDouble(n -> requireNonNullElse(figure.apply(rows.get(n)), 0.0)))
        .stream();
  }

  private static Stream<Integer> numbers(int count) {
    return IntStream.range(0, count).boxed();
  }
}
