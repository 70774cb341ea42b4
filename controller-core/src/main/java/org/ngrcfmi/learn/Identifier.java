package org.ngrcfmi.learn;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.internal.identify.Identification;
import org.ngrcfmi.learn.internal.identify.SetPointColumns;
import org.ngrcfmi.twin.MeasuredTwin;

/** Learns the twin of a plant that recorded inputs drive. It has no settings. */
public final class Identifier {
  public static final int MAX_SIGNALS = 12;
  public static final int MAX_INPUTS = 8;

  private static final int LEAST_STEPS = 40;

  private Identifier() {}

  /**
   * The best twin. If even that is poor or unsound, its selection says so and names the likely
   * cause.
   */
  public static MeasuredTwin learn(Recordings data) {
    objection(data)
        .ifPresent(
            reason -> {
              throw new InvalidInputException(reason);
            });
    return Identification.of(data);
  }

  /** The best linear model, unless these recordings allow none. */
  public static Optional<MeasuredTwin.Fit> linear(Recordings data) {
    return accepts(data) ? Optional.of(Identification.linear(data)) : Optional.empty();
  }

  /** Whether recordings are within the limits of {@link #learn}. */
  public static boolean accepts(Recordings data) {
    return objection(data).isEmpty();
  }

  /** Internal: the recordings without those signals that are a controller's set points. */
  public static Recordings withoutSetPoints(Recordings data, Consumer<String> notes) {
    return data.signals().size() > 1 && accepts(data)
        ? SetPointColumns.leaveOut(data, notes)
        : data;
  }

  private static Optional<String> objection(Recordings data) {
    if (data.signals().size() > MAX_SIGNALS) {
      return Optional.of(
          "there are %s signals, and the limit is %s; name those that matter with --signals"
              .formatted(data.signals().size(), MAX_SIGNALS));
    }
    if (data.inputs().size() > MAX_INPUTS) {
      return Optional.of(
          "there are %s inputs, and the limit is %s".formatted(data.inputs().size(), MAX_INPUTS));
    }
    if (data.runs().stream().mapToLong(run -> Math.max(0, run.samples() - 2)).sum() < LEAST_STEPS) {
      return Optional.of("too few rows: a driven twin needs more than " + (LEAST_STEPS + 1));
    }
    List<Spread> spreads = Spread.ofColumns(data.runs().stream().map(Run::signals).toList());
    return IntStream.range(0, spreads.size())
        .filter(s -> spreads.get(s).width() == 0)
        .mapToObj(s -> "'" + data.signals().get(s) + "' is constant")
        .findFirst();
  }
}
