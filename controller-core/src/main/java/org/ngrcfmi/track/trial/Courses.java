package org.ngrcfmi.track.trial;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * Draws a trial's {@link Course}: the duty, a variation of it, or where there is none, ramps and
 * smooth profiles.
 */
@SuppressWarnings("deprecation")
record Courses(TrackingProblem problem, double step, Random random) {
  /** A variation scales each disturbance's and each set point's motion by up to this share. */
  private static final double VARIATION = 0.15;

  /**
   * With set points, the samples in which they glide to the course, and in which the plant then
   * settles.
   */
  private static final int GLIDE = 60;

  private static final int LEAD_IN = 80;

  /**
   * With bands alone the plant's start is forgotten after about a horizon, or this part of a short
   * course.
   */
  private static final int WARM_UP = 96;

  private static final int WARM_UP_PART = 4;

  /**
   * A profile moves by about this share of its range in a sample, which is a third of what full
   * command gives.
   */
  private static final double SLOPE = 0.01;

  /** The shortest period of a profile's sines, in samples. */
  private static final int PERIOD = 100;

  /**
   * The forecasts of one trial in two err by this share of the range, and those of one in four have
   * gaps.
   */
  private static final double FORECAST_ERROR = 0.05;

  /** Whether a problem's trials have a course. */
  static boolean areWanted(TrackingProblem problem) {
    return problem.bandsAlone()
        || problem.operation().duty() != null
        || problem.operation().preview() > 0;
  }

  /**
   * A hold that goes on from another's set points and disturbances.
   *
   * @param wanted how many samples it should have, or 0 for the whole duty as it is
   */
  Trial.Hold hold(Trial.Hold before, int wanted) {
    Operation operation = problem.operation();
    Duty duty = operation.duty();
    int preview = operation.ahead(step) * operation.stride(step);
    int whole =
        duty == null
            ? 0
            : (int)
                Math.max(2, Math.min(Campaign.MAX_HOLD, duty.seconds() / step + 1e-6 - preview));
    int samples = duty == null ? wanted : wanted == 0 ? whole : Math.min(wanted, whole);
    int from = random.nextInt(Math.max(0, whole - samples) + 1);
    List<Band> disturbances = problem.driven().stream().skip(problem.actuators().size()).toList();
    List<String> names =
        Stream.of(
                problem.track().stream().map(range -> "r_" + range.name()),
                disturbances.stream().map(Band::name),
                operation.moving().stream().map(Operation.Moving::input))
            .flatMap(part -> part)
            .toList();
    List<Band> ranges = Stream.concat(problem.track().stream(), disturbances.stream()).toList();
    List<Double> origins =
        Stream.of(
                before.setPoints().stream(),
                before.disturbances().stream(),
                operation.moving().stream().map(Operation.Moving::usual))
            .flatMap(part -> part)
            .toList();

    int lead = problem.bandsAlone() ? 0 : LEAD_IN;
    double[][] rows = new double[lead + samples + preview][names.size()];
    for (int c = 0; c < names.size(); c++) {
      double[] values =
          duty != null && duty.columns().contains(names.get(c))
              ? varied(
                  duty.sampled(names.get(c), step, whole + preview), from, c, ranges, wanted > 0)
              : profile(ranges.get(c), samples + preview, c);
      for (int i = 0; i < rows.length; i++) {
        double share = i >= lead ? 1 : c >= ranges.size() ? 0 : smooth((double) i / GLIDE);
        rows[i][c] =
            share == 1
                ? values[Math.max(0, i - lead)]
                : origins.get(c) + share * (values[0] - origins.get(c));
      }
    }
    int kind = wanted == 0 ? 0 : random.nextInt(4);
    var course =
        new Course(
            Series.of(rows),
            problem.bandsAlone() ? Math.min(WARM_UP, samples / WARM_UP_PART) : lead,
            duty != null
                && problem.track().stream()
                    .allMatch(range -> duty.columns().contains("r_" + range.name())),
            kind >= 2 ? FORECAST_ERROR : 0,
            kind == 3);
    List<Double> last = Arrays.stream(rows[lead + samples - 1]).boxed().toList();
    return new Trial.Hold(
            last.subList(0, problem.track().size()),
            before.loads(),
            last.subList(problem.track().size(), ranges.size()),
            lead + samples,
            lead + samples,
            before.window())
        .along(course);
  }

  /**
   * A variation takes prices from another time of the duty, leaves the edges, and scales the rest
   * within their ranges.
   */
  private double[] varied(
      double[] values, int from, int column, List<Band> ranges, boolean varies) {
    boolean price =
        column >= ranges.size()
            && problem.operation().moving().get(column - ranges.size()).kind()
                == Operation.Kind.PRICE;
    int shift = from + (varies && price ? random.nextInt(values.length) : 0);
    double factor = 1 + VARIATION * (2 * random.nextDouble() - 1);
    return IntStream.range(0, values.length)
        .mapToDouble(
            i -> {
              double value = values[(i + shift) % values.length];
              if (!varies || column >= ranges.size()) {
                return value;
              }
              Band range = ranges.get(column);
              return column < problem.track().size()
                  ? range.at(0.5) + Math.min(factor, 2 - factor) * (value - range.at(0.5))
                  : range.clip(range.min() + factor * (value - range.min()));
            })
        .toArray();
  }

  /**
   * Two sines, or for one set point in two, ramps with rests between them. A load keeps its rate.
   */
  private double[] profile(Band range, int samples, int column) {
    boolean ramps = column < problem.track().size() && random.nextBoolean();
    double[] periods = {
      PERIOD * (1 + random.nextDouble()), 2.5 * PERIOD * (1 + random.nextDouble())
    };
    double[] phases = random.doubles(2, 0, 2 * Math.PI).toArray();
    int load = column - problem.track().size() - problem.disturbances().size();
    double slew =
        ramps ? SLOPE : load >= 0 ? Pace.slews(problem, step).get(load) / range.width() : 1;
    double[] shares = new double[samples];
    for (int i = 0; i < samples; i++) {
      double wave =
          0.15 * StrictMath.sin(2 * Math.PI * i / periods[0] + phases[0])
              + 0.25 * StrictMath.sin(2 * Math.PI * i / periods[1] + phases[1]);
      double wanted =
          0.5
              + (ramps
                  ? 0.4 * Math.signum(StrictMath.sin(Math.PI * i / periods[0] + phases[0]))
                  : wave);
      shares[i] =
          i == 0 ? wanted : Math.max(shares[i - 1] - slew, Math.min(shares[i - 1] + slew, wanted));
    }
    return Arrays.stream(shares).map(range::at).toArray();
  }

  private static double smooth(double share) {
    return share >= 1 ? 1 : share * share * (3 - 2 * share);
  }
}
