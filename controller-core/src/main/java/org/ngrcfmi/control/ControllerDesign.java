package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.ejml.data.SingularMatrixException;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.twin.Twin;

/** A finished controller, ready to be exported. Immutable. */
public final class ControllerDesign {
  private final DesignProblem problem;
  private final Law law;
  private final LawTables tables;
  private final boolean urgent;
  private final List<String> reasons;

  ControllerDesign(
      DesignProblem problem, Law law, LawTables tables, boolean urgent, List<String> reasons) {
    this.urgent = urgent;
    this.problem = problem;
    this.law = law;
    this.tables = tables;
    this.reasons = List.copyOf(reasons);
  }

  /**
   * Designs the controller that follows a plan.
   *
   * @throws GoalNotMetException if the actuators cannot hold the target on the twin
   */
  public static ControllerDesign of(Twin twin, Plan plan, ControlSettings settings) {
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException("the plan was made with another twin; plan again");
    }
    return LawChooser.choose(new DesignProblem(twin, plan.goal(), settings), plan);
  }

  /** For {@link Plan#search}: whether some law follows a route within the actuators' limits. */
  public static Predicate<Route> withinLimits(Twin twin, Goal goal, ControlSettings settings) {
    List<Actuator> actuators = settings.actuators();
    if (actuators.stream()
        .allMatch(a -> Double.isInfinite(Math.min(Math.min(-a.min(), a.max()), a.rate())))) {
      return route -> true;
    }
    var problem = new DesignProblem(twin, goal, settings);
    return route -> problem.laws().stream().anyMatch(law -> fits(problem, route, law));
  }

  private static boolean fits(DesignProblem problem, Route route, Law law) {
    try {
      var track = law.designer().demand(problem.along(route));
      return TrackDesigner.respects(track, problem.settings.actuators(), problem.twin.step());
    } catch (SingularMatrixException e) {
      return false;
    }
  }

  public Law law() {
    return law;
  }

  /** Why this law, in sentences for people. */
  public List<String> reasons() {
    return reasons;
  }

  /** Whether a Kalman filter estimates the state. */
  public boolean filtered() {
    return problem.estimation.filtered;
  }

  /** The signals that have a reference. */
  public List<String> signals() {
    return problem.twin.signals();
  }

  /** The signals that are measured, in the order in which the runtime takes them. */
  public List<String> sensors() {
    return problem.estimation.sensors.stream().map(ControlSettings.Sensor::signal).toList();
  }

  public List<Actuator> actuators() {
    return problem.settings.actuators();
  }

  /** Seconds between samples. */
  public double step() {
    return problem.twin.step();
  }

  /** Whether the law uses {@link #gain}. */
  public boolean hasGain() {
    return law.designer().feedback() == LawDesigner.Feedback.PROPORTIONAL;
  }

  /** The default K. Only the proportional and feed-forward laws use it. */
  public double gain() {
    return tables.gain();
  }

  /** What the controller was designed for. */
  public Goal goal() {
    return problem.goal;
  }

  /**
   * The regimes that the host may ask for; empty if the controller makes one planned transition.
   */
  public Optional<RegimeRange> range() {
    return Optional.ofNullable(problem.goal.range());
  }

  /**
   * The most samples between enabling and the switch, for a plant that is on its initial orbit.
   * With a range, it is an estimate that also covers the wait after a request.
   */
  public int longestWait() {
    LawTables.Live live = tables.live();
    if (live != null) {
      return tables.reference().window() + LiveDesigner.longestWait(live.reference());
    }
    return tables.reference().tracks().stream()
        .mapToInt(t -> t.switchRow() - t.firstEntry())
        .max()
        .orElse(0);
  }

  /** Whether the plant runs away from its start, so that the controller must be enabled at once. */
  public boolean isUrgent() {
    return urgent;
  }

  /** The resource that the FMU's runtime loads. */
  public byte[] resource() {
    return tables.resource();
  }

  /** Internal: what the controller in Java steps. */
  public LawTables tables() {
    return tables;
  }
}
