package org.ngrcfmi.app.predict;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.twin.Schedule;

/** One free run of a twin, with a schedule for each input. Its memory does not grow with time. */
public final class Forecast {
  private static final int MAX_STEPS = 100_000_000;

  private final Simulator twin;
  private final List<Schedule> schedules = new ArrayList<>();
  private final int steps;
  private Optional<String> departure = Optional.empty();
  private OptionalDouble divergence = OptionalDouble.empty();

  /** Inputs without a schedule stay at the twin's own values. */
  public Forecast(Simulator twin, Map<String, Schedule> byInput, double stopTime) {
    if (!(stopTime > 0 && stopTime / twin.step() <= MAX_STEPS)) {
      throw new InvalidInputException(
          "the stop time must be positive and at most %s s (%s steps), not %s"
              .formatted(
                  Numbers.plain(MAX_STEPS * twin.step()), MAX_STEPS, Numbers.plain(stopTime)));
    }
    this.twin = twin;
    this.steps = (int) Math.ceil(stopTime / twin.step() - 1e-6);
    for (int input = 0; input < twin.inputs().size(); input++) {
      Schedule resting = Schedule.constant(twin.inputValues().get(input));
      schedules.add(byInput.getOrDefault(twin.inputs().get(input), resting));
    }
  }

  /** Each input's value at the start. */
  public double[] first() {
    return schedules.stream().mapToDouble(Schedule::first).toArray();
  }

  /** Each input's value at the end of its schedule. */
  public double[] last() {
    return schedules.stream().mapToDouble(Schedule::last).toArray();
  }

  /** A phrase for each input that goes beyond its training range. */
  public List<String> excursions() {
    List<String> phrases = new ArrayList<>();
    for (int j = 0; j < schedules.size(); j++) {
      Spread seen = twin.inputSpreads().get(j);
      double farthest =
          schedules.get(j).points().stream()
              .map(Schedule.Point::value)
              .max(Comparator.comparingDouble(seen::widthsOutside))
              .orElseThrow();
      if (seen.widthsOutside(farthest) > Simulator.NEAR) {
        phrases.add(
            "%s goes to %s, but was recorded only from %s to %s"
                .formatted(
                    twin.inputs().get(j),
                    Numbers.rounded(farthest, 6),
                    Numbers.rounded(seen.min(), 6),
                    Numbers.rounded(seen.max(), 6)));
      }
    }
    return phrases;
  }

  /** Writes time, the signals, and the inputs that act from that time on. */
  public void write(Simulator.Motion motion, OutputStream stream) throws IOException {
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(twin.signals());
    header.addAll(twin.inputs());
    var csv = new CsvWriter(stream, header);
    double[] inputs = new double[schedules.size()];
    // Times are multiplied in decimal, so that a switch at 0.3 s falls on the sample at 0.3 s.
    var interval = new BigDecimal(Numbers.exact(twin.step()));
    for (int row = 0; row <= steps; row++) {
      double time = interval.multiply(BigDecimal.valueOf(row)).doubleValue();
      csv.number(time);
      for (int signal = 0; signal < twin.signals().size(); signal++) {
        csv.number(motion.get(signal));
        Spread seen = twin.signalSpreads().get(signal);
        if (departure.isEmpty() && seen.widthsOutside(motion.get(signal)) > Simulator.NEAR) {
          departure =
              Optional.of(
                  "from %s s on, the twin has left its data and its values are guesses: %s was recorded only from %s to %s"
                      .formatted(
                          Numbers.plain(time),
                          twin.signals().get(signal),
                          Numbers.rounded(seen.min(), 6),
                          Numbers.rounded(seen.max(), 6)));
        }
      }
      for (int input = 0; input < schedules.size(); input++) {
        inputs[input] = schedules.get(input).at(time);
        csv.number(inputs[input]);
      }
      csv.endRow();
      if (row < steps && !motion.step(inputs)) {
        divergence = OptionalDouble.of(time);
        break;
      }
    }
    csv.flush();
  }

  /** When and where the rows that were written first left the twin's data. */
  public Optional<String> departure() {
    return departure;
  }

  /** The time of the last row written, if the twin diverged in the step after it. */
  public OptionalDouble divergence() {
    return divergence;
  }
}
