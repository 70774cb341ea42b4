package org.ngrcfmi.export.law;

import java.util.List;
import java.util.stream.DoubleStream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TransitionController;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Small controllers for the {@link Oscillator}, to pack into FMUs. */
public final class SampleControllers {
  static final double FROM = 0.6;
  private static final int HOLD_SAMPLES = 100;

  public static final Twin TWIN = Oscillator.twin(new FeatureMap.Joint(1, 1, 3, 1));
  public static final Plan PLAN = plan(TWIN);

  private SampleControllers() {}

  /** The feed-forward law, with forces of the given names on x and y. */
  public static ControllerDesign forces(String onX, String onY) {
    var forces = List.of(Actuator.unlimited(onX, 0), Actuator.unlimited(onY, 0));
    return ControllerDesign.of(TWIN, PLAN, ControlSettings.of(forces).withLaw(Law.FEED_FORWARD));
  }

  /**
   * The rest of the runtime: delay taps, a filter, gain tables and a neutral value other than 0.
   */
  public static ControllerDesign filtered() {
    Twin twin = Oscillator.twin(new FeatureMap.Joint(2, 3, 3, 1));
    ControlSettings settings =
        ControlSettings.of(List.of(Actuator.unlimited("p", FROM)))
            .withSensors(List.of(new Sensor("y", 0.02), new Sensor("x", 0.01)))
            .withLaw(Law.LQR);
    return ControllerDesign.of(twin, plan(twin), settings);
  }

  /** Regimes on request, with LQR gains and a filter. */
  public static ControllerDesign live() {
    var forces = List.of(Actuator.unlimited("F_x", 0), Actuator.unlimited("F_y", 0));
    return live(TWIN, ControlSettings.of(forces).withSensors(List.of(new Sensor("y", 0.01))), 1);
  }

  /** Any amplitude from p = 0.4 to 1 on request, each within {@code seconds} of its switch. */
  static ControllerDesign live(Twin twin, ControlSettings settings, double seconds) {
    Goal.Builder goal =
        Goal.builder(Schedule.constant(FROM), "x")
            .objectives(List.of(new Objective.FastestSettling(seconds)))
            .search(new Goal.Search(20, 60, 500, 0.05));
    goal.range(RegimeRange.survey(twin, goal.build(), 0.4, 1, new Continuation(2000, 1), true));
    return ControllerDesign.of(twin, Plan.search(twin, goal.build()), settings);
  }

  /** The Java law in closed loop until it holds the target, laid out as {@code host.h} says. */
  public static double[] closedLoop(ControllerDesign design) {
    double[] plant = {0.3, 0.7};
    for (int i = 0; i < 200; i++) {
      plant = Oscillator.step(plant, FROM, 0, 0);
    }
    TransitionController law = new TransitionController(design.tables());
    design.range().ifPresent(range -> law.request(range.max()));
    DoubleStream.Builder rows = DoubleStream.builder();
    int samples = 0;
    for (int held = 0; held < HOLD_SAMPLES && samples < 5000; samples++) {
      double[] state = plant;
      double[] measured =
          design.sensors().stream().mapToDouble(s -> state[design.signals().indexOf(s)]).toArray();
      double[] u = law.command();
      law.step(measured, true, true, design.gain());
      plant =
          u.length == 1
              ? Oscillator.step(state, u[0], 0, 0)
              : Oscillator.step(state, FROM, u[0], u[1]);
      design.range().ifPresent(range -> rows.add(range.max()));
      for (double[] part : List.of(measured, law.command(), law.reference())) {
        DoubleStream.of(part).forEach(rows);
      }
      rows.add(law.phase().code());
      held += law.phase() == Phase.HOLDING ? 1 : 0;
    }
    DoubleStream header =
        DoubleStream.of(
            design.sensors().size() + (design.range().isPresent() ? 1 : 0),
            design.actuators().size(),
            design.signals().size(),
            design.step(),
            samples,
            0);
    return DoubleStream.concat(header, rows.build()).toArray();
  }

  private static Plan plan(Twin twin) {
    Goal usual = Goal.fastest(twin, FROM, 1, 20);
    Goal.Search brief = new Goal.Search(4, 60, 500, 0.05);
    return Plan.search(
        twin,
        new Goal(
            usual.schedule(), usual.objectives(), usual.observe(), usual.inputs(), null, brief));
  }
}
