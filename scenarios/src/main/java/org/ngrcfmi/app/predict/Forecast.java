package org.ngrcfmi.app.predict;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/** One free run of a twin, with a schedule for each input. Its memory does not grow with time. */
public final class Forecast {
  private static final int MAX_STEPS = 100_000_000;
  private static final int APPROACH_STEPS = 2000;
  private static final int SETTLING_STEPS = 10_000;

  private final Twin twin;
  private final List<Schedule> schedules = new ArrayList<>();
  private final int steps;
  private OptionalDouble divergence = OptionalDouble.empty();

  /** Inputs without a schedule stay at the twin's own values. */
  public Forecast(Twin twin, Map<String, Schedule> byInput, double stopTime) {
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

  /** The twin's settled motion at the first values, approached slowly from a training run. */
  public Series settle() {
    double first = schedules.get(0).first();
    for (Coverage.Anchor anchor : twin.coverage().anchorsNear(first)) {
      Stepper stepper = twin.stepper(anchor.history());
      for (int input = 1; input < schedules.size(); input++) {
        stepper.setInput(input, schedules.get(input).first());
      }
      Schedule approach = Schedule.ramp(anchor.parameter(), first, APPROACH_STEPS);
      int step = 0;
      while (step < SETTLING_STEPS && stepper.step(approach.at(step))) {
        step++;
      }
      if (step == SETTLING_STEPS) {
        return stepper.history();
      }
    }
    throw new GoalNotMetException(
        "the twin diverges at %s = %s, so it has no settled motion to start from; start at another value, or from a recording"
            .formatted(twin.parameter(), Numbers.plain(first)));
  }

  /** Writes time, the signals, and the inputs that act from that time on. */
  public void write(Series history, OutputStream stream) throws IOException {
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(twin.signals());
    header.addAll(twin.inputs());
    var csv = new CsvWriter(stream, header);
    Stepper stepper = twin.stepper(history);
    // Times are multiplied in decimal, so that a switch at 0.3 s falls on the sample at 0.3 s.
    var interval = new BigDecimal(Numbers.exact(twin.step()));
    for (int row = 0; row <= steps; row++) {
      double time = interval.multiply(BigDecimal.valueOf(row)).doubleValue();
      csv.number(time);
      for (int signal = 0; signal < twin.signals().size(); signal++) {
        csv.number(stepper.get(signal));
      }
      for (int input = 0; input < schedules.size(); input++) {
        double value = schedules.get(input).at(time);
        stepper.setInput(input, value);
        csv.number(value);
      }
      csv.endRow();
      if (row < steps && !stepper.step(schedules.get(0).at(time))) {
        divergence = OptionalDouble.of(time);
        break;
      }
    }
    csv.flush();
  }

  /** The time of the last row written, if the twin diverged in the step after it. */
  public OptionalDouble divergence() {
    return divergence;
  }
}
