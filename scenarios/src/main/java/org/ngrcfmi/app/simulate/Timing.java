package org.ngrcfmi.app.simulate;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.ModelDescription.Experiment;
import org.ngrcfmi.ssp.Assembly;
import org.ngrcfmi.ssp.Part;

/** When a simulation starts, steps, writes a row and stops. The step divides the interval. */
record Timing(double start, double stop, double interval, double step) {
  private static final double ROUNDING = 1e-6;
  private static final int USUAL_ROWS = 500;

  static Timing of(SimulationRequest.Times asked, Assembly assembly) {
    Experiment suggested = assembly.experiment();
    double start = first(asked.start(), suggested.startTime(), 0);
    double stop = first(asked.stop(), suggested.stopTime(), start + 1);
    if (!(Double.isFinite(stop - start) && stop >= start)) {
      throw new InvalidInputException(
          "cannot simulate from %s to %s; give --start-time and --stop-time"
              .formatted(Numbers.plain(start), Numbers.plain(stop)));
    }
    Double ownStep = usable(suggested.stepSize());
    double interval =
        first(
            asked.outputInterval(),
            asked.stepSize(),
            requireNonNullElse(ownStep, roundStep(stop - start)));
    double longest = first(asked.stepSize(), assembly.isSystem() ? ownStep : null, interval);
    double parts = Math.max(1, Math.ceil(interval / longest - ROUNDING));
    boolean divides = parts > 1 && Math.abs(interval / longest - parts) < ROUNDING;
    Timing timing = new Timing(start, stop, interval, divides ? longest : interval / parts);
    return assembly.parts().stream().allMatch(Part::takesAnyStep) ? timing : timing.inWholeSteps();
  }

  /** Whether a row is written at this communication point. */
  boolean isDue(double time) {
    double intervals = (time - start) / interval;
    return step == interval
        || Math.abs(intervals - Math.rint(intervals)) * interval < step / 1000
        || time >= stop;
  }

  private Timing inWholeSteps() {
    double steps = (stop - start) / step;
    if (Math.abs(steps - Math.rint(steps)) < ROUNDING) {
      return this;
    }
    double last = start + Math.floor(steps) * step;
    Notes.say(
        "the run ends at t = " + Numbers.plain(last) + " s, as an FMU takes whole steps only");
    return new Timing(start, last, interval, step);
  }

  /** The largest of 1, 2 and 5 times a power of ten that gives the usual number of rows. */
  private static double roundStep(double duration) {
    if (duration == 0) {
      return 1;
    }
    double most = duration / USUAL_ROWS * (1 + ROUNDING);
    int exponent = (int) Math.floor(Math.log10(most));
    double leading = most / Math.pow(10, exponent);
    return Double.parseDouble((leading >= 5 ? 5 : leading >= 2 ? 2 : 1) + "e" + exponent);
  }

  private static @Nullable Double usable(@Nullable Double step) {
    return step != null && step > 0 && Double.isFinite(step) ? step : null;
  }

  private static double first(@Nullable Double best, @Nullable Double next, double last) {
    return requireNonNullElse(best, requireNonNullElse(next, last));
  }
}
