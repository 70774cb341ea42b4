package org.ngrcfmi.track.internal.pid;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * The PIDs that a design's problem allows, each as a point in the unit cube. The gains have three
 * digits, so that those in the report are the ones that ran.
 */
record Family(int loops, Function<double[], Pid> pids) {
  /** The coordinates of each loop. The first is its gain. */
  static final int KNOBS = 6;

  /** Samples over which the twin shows which way a command moves a band's signal and the cost. */
  private static final int PUSH = 24;

  /**
   * What is searched, at its place among a loop's coordinates, between two powers of ten. Gains are
   * in ranges, and times in samples.
   */
  private record Knob(int place, double low, double high) {
    double of(double[] point, int loop) {
      return StrictMath.pow(10, low + (high - low) * point[loop * KNOBS + place]);
    }
  }

  private static final Knob GAIN = new Knob(0, -2, 2.5);
  private static final Knob INTEGRAL_TIME = new Knob(1, 0, 3.5);
  private static final Knob DERIVATIVE_TIME = new Knob(2, -1.5, 2);
  private static final Knob FILTER_TIME = new Knob(3, -1, 1.7);
  private static final Knob TRACKING_TIME = new Knob(4, 0, 3);

  /** With a band, these take the places of the derivative's. They are shares of its scale. */
  private static final Knob MARGIN = new Knob(2, -2.5, -0.2);

  private static final Knob HYSTERESIS = new Knob(3, -2.5, 0);

  /**
   * One loop for each set point, paired by the {@code gains} of the signals by the commands. The
   * last coordinate is the set point's weight.
   */
  static Family ofSetPoints(TrackingDesign design, SimpleMatrix gains) {
    List<Integer> pairs = Pairing.of(gains);
    double step = design.step();
    return new Family(
        pairs.size(),
        point ->
            new Pid(
                IntStream.range(0, pairs.size())
                    .mapToObj(
                        s -> {
                          Band signal = design.problem().track().get(s);
                          Band actuator = design.problem().inputs().get(pairs.get(s));
                          return new Pid.Loop(
                              signal.name(),
                              actuator.name(),
                              shown(
                                  Math.copySign(
                                      GAIN.of(point, s) * actuator.width() / signal.width(),
                                      gains.get(s, pairs.get(s)))),
                              shown(step * INTEGRAL_TIME.of(point, s)),
                              shown(step * DERIVATIVE_TIME.of(point, s)),
                              shown(step * FILTER_TIME.of(point, s)),
                              shown(point[(s + 1) * KNOBS - 1]),
                              shown(step * TRACKING_TIME.of(point, s)));
                        })
                    .toList()));
  }

  /**
   * A PI or a thermostat on the costly edge, for one measured band and one actuator. The last
   * coordinate is the early start.
   */
  static Optional<Family> ofBand(TrackingDesign design) {
    TrackingProblem problem = design.problem();
    Band band = problem.keep().get(0);
    if (problem.keep().size() > 1
        || problem.actuators().size() > 1
        || !problem.measured().contains(band.name())) {
      return Optional.empty();
    }
    double rise = push(design, band.name());
    double dearer =
        problem.operation().minimise().stream().mapToDouble(name -> push(design, name)).sum();
    boolean upper =
        Double.isInfinite(band.min()) || (rise * dearer < 0 && Double.isFinite(band.max()));
    Band actuator = problem.inputs().get(0);
    boolean thermostat =
        problem
            .operation()
            .levelsOf(actuator.name())
            .filter(levels -> levels.values().size() == 2)
            .isPresent();
    double scale = design.scaleOf(band);
    double step = design.step();
    return Optional.of(
        new Family(
            1,
            point ->
                new Pid(
                    List.of(
                        new Pid.Loop(
                            band.name(),
                            actuator.name(),
                            shown(
                                Math.copySign(GAIN.of(point, 0) * actuator.width() / scale, rise)),
                            shown(step * INTEGRAL_TIME.of(point, 0)),
                            0,
                            0,
                            1,
                            shown(step * TRACKING_TIME.of(point, 0)))),
                    new Pid.Edge(
                        upper,
                        shown(scale * MARGIN.of(point, 0)),
                        step
                            * Math.round(
                                point[KNOBS - 1]
                                    * point[KNOBS - 1]
                                    * problem.operation().preview()
                                    / step),
                        thermostat ? shown(scale * HYSTERESIS.of(point, 0)) : null))));
  }

  /** How much higher the twin has a variable with the actuator at its max than at its min. */
  private static double push(TrackingDesign design, String variable) {
    DrivenTwin twin = design.twin();
    var model = new DrivenModel(twin);
    double difference = 0;
    for (int end = 0; end <= 1; end++) {
      double[] point =
          model.atRest(
              twin.signals().stream().map(design::startOf).toList(),
              twin.inputs().stream().mapToDouble(design::startOf).toArray());
      point[model.size] = design.problem().inputs().get(0).at(end);
      IntStream.range(0, PUSH).forEach(i -> model.step(point));
      difference +=
          (2 * end - 1)
              * point[
                  twin.signals().contains(variable)
                      ? twin.signals().indexOf(variable)
                      : model.size];
    }
    return difference;
  }

  private static double shown(double value) {
    return Double.parseDouble(Numbers.rounded(value, 3));
  }
}
