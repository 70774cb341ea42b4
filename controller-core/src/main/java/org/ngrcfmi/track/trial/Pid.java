package org.ngrcfmi.track.trial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.loop.LinearPlant;

/**
 * One PID for each set point, in the standard form with a weighted set point, a filtered derivative
 * of the measurement, and back-calculation against wind-up. An actuator that is in no loop stays at
 * its neutral value.
 */
public record Pid(List<Loop> loops, @Nullable Edge edge) {
  /**
   * With bands alone, where the one loop gets its set point: from the edge that the cost presses
   * against.
   *
   * @param margin how far inside that edge it holds the signal
   * @param earlyStart seconds by which it takes a tighter edge ahead of its time
   * @param hysteresis null for a PI. Else it is a thermostat, which switches half of this to each
   *     side of its set point.
   */
  public record Edge(
      boolean upper, double margin, double earlyStart, @Nullable Double hysteresis) {}

  public Pid(List<Loop> loops) {
    this(loops, null);
  }

  /**
   * One PID: u = K (b r − y + ∫(r − y) dt / Ti − Td dy/dt). Times are in seconds.
   *
   * @param gain K, in the actuator's unit over the signal's
   * @param filterTime of the first-order filter on dy/dt
   * @param setPointWeight b
   * @param trackingTime in which the integral unwinds while the command is limited
   */
  public record Loop(
      String signal,
      String actuator,
      double gain,
      double integralTime,
      double derivativeTime,
      double filterTime,
      double setPointWeight,
      double trackingTime) {}

  /**
   * Internal: its runs in the trials of a problem. It keeps the actuators' limits, rates, levels
   * and dwells.
   */
  public Controller.Source on(TrackingProblem problem, double step) {
    List<String> tracked = problem.track().stream().map(Band::name).toList();
    int[] setPoints = loops.stream().mapToInt(loop -> tracked.indexOf(loop.signal())).toArray();
    int[] readings =
        loops.stream()
            .mapToInt(loop -> tracked.size() + problem.measured().indexOf(loop.signal()))
            .toArray();
    int[] actuators = actuators(problem);
    return delayed -> {
      Law[] laws =
          IntStream.range(0, loops.size())
              .mapToObj(
                  i ->
                      new Law(
                          loops.get(i), problem.actuators().get(actuators[i]), step, Double.NaN))
              .toArray(Law[]::new);
      int[] stayed = new int[laws.length];
      Arrays.fill(stayed, Integer.MAX_VALUE / 2);
      return (inputs, commands) -> {
        for (int i = 0; i < laws.length; i++) {
          Actuator actuator = problem.actuators().get(actuators[i]);
          double last = commands[actuators[i]];
          double setPoint =
              edge == null ? inputs[setPoints[i]] : edgeSetPoint(edge, problem, step, inputs);
          double demand = laws[i].step(setPoint, inputs[readings[i]]);
          if (edge != null && edge.hysteresis != null) {
            double need = Math.signum(loops.get(i).gain) * (setPoint - inputs[readings[i]]);
            demand =
                Math.abs(need) <= edge.hysteresis / 2
                    ? last
                    : need > 0 ? actuator.max() : actuator.min();
          }
          Levels levels = problem.operation().levelsOf(actuator.name()).orElse(null);
          commands[actuators[i]] =
              levels == null
                  ? demand
                  : ++stayed[i] < levels.samples(step) ? last : levels.nearest(demand);
          stayed[i] = commands[actuators[i]] == last ? stayed[i] : 0;
        }
        return Phase.HOLDING.code();
      };
    };
  }

  /** Internal: one run without limits, on the deviations of a design's twin. */
  public LinearPlant.Feedback linear(TrackingDesign design) {
    int[] readings =
        loops.stream().mapToInt(loop -> design.twin().signals().indexOf(loop.signal())).toArray();
    int[] actuators = actuators(design.problem());
    Law[] laws =
        loops.stream()
            .map(loop -> new Law(loop, Actuator.unlimited(loop.actuator(), 0), design.step(), 0))
            .toArray(Law[]::new);
    return (signals, commands) -> {
      for (int i = 0; i < laws.length; i++) {
        commands[actuators[i]] = laws[i].step(0, signals[readings[i]]);
      }
    };
  }

  private double edgeSetPoint(Edge rule, TrackingProblem problem, double step, double[] inputs) {
    Operation operation = problem.operation();
    Band band = problem.keep().get(0);
    double inwards = rule.upper ? -1 : 1;
    int index =
        operation
            .moving(rule.upper ? Operation.Kind.MAX : Operation.Kind.MIN, band.name())
            .map(operation.moving()::indexOf)
            .orElse(-1);
    if (index < 0) {
      return (rule.upper ? band.max() : band.min()) + inwards * rule.margin;
    }
    int count = operation.ahead(step);
    int future = inputs.length - count * (operation.moving().size() - index);
    double tightest =
        inwards
            * inputs[
                inputs.length
                    - count * (problem.disturbances().size() + operation.moving().size())
                    - operation.moving().size()
                    + index];
    for (int k = 1; k <= count && k * operation.stride(step) * step <= rule.earlyStart; k++) {
      tightest = Math.max(tightest, inwards * inputs[future + k - 1]);
    }
    return inwards * (tightest + rule.margin);
  }

  private int[] actuators(TrackingProblem problem) {
    List<String> names = problem.inputNames();
    return loops.stream().mapToInt(loop -> names.indexOf(loop.actuator())).toArray();
  }

  /**
   * One loop's state. It starts at rest at the {@code origin}, or if that is NaN at the first
   * reading.
   */
  private static final class Law {
    private final Loop gains;
    private final Actuator limits;
    private final double step;
    private double origin;
    private double last;
    private double slope;
    private double integral;
    private double command;

    Law(Loop gains, Actuator limits, double step, double origin) {
      this.gains = gains;
      this.limits = limits;
      this.step = step;
      this.origin = origin;
      last = origin;
      integral = limits.neutral();
      command = limits.neutral();
    }

    double step(double setPoint, double reading) {
      if (Double.isNaN(origin)) {
        origin = reading;
        last = reading;
      }
      slope = (gains.filterTime() * slope + reading - last) / (gains.filterTime() + step);
      last = reading;
      double demand =
          integral
              + gains.gain()
                  * (gains.setPointWeight() * (setPoint - origin)
                      - (reading - origin)
                      - gains.derivativeTime() * slope);
      double slew = limits.rate() * step;
      command =
          Math.max(
              Math.max(limits.min(), command - slew),
              Math.min(Math.min(limits.max(), command + slew), demand));
      integral +=
          step
              * (gains.gain() * (setPoint - reading) / gains.integralTime()
                  + (command - demand) / gains.trackingTime());
      return command;
    }
  }
}
