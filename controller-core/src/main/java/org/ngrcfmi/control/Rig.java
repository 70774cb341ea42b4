package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Twin;

/** A twin with its actuators and sensors: which laws are possible, and the tables of each. */
final class Rig {
  /** The largest state, signals times samples of history, for the filter and for LQR. */
  private static final int MAX_STATE = 64;

  private static final double LQR_ENTRY = 0.5;
  private static final double LOST = 1;
  private static final int PATIENCE = 20;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  final Twin twin;
  final ControlSettings settings;
  final Sensing sensing;
  private final Goal goal;
  private final PlantModel.Wiring wiring;
  private final boolean small;

  Rig(Twin twin, Goal goal, ControlSettings settings) {
    this.twin = twin;
    this.goal = goal;
    this.settings = settings;
    List<String> names = settings.actuators().stream().map(Actuator::name).toList();
    wiring =
        new PlantModel.Wiring(
            settings.actuators().stream().map(Actuator::neutral).toList(),
            twin.inputs().stream().map(names::indexOf).toList(),
            Arrays.stream(goal.restingInputs(twin)).boxed().toList(),
            ActuatorEffects.of(twin, settings));
    small = twin.signals().size() * twin.features().historyLength() <= MAX_STATE;
    sensing = new Sensing(twin, settings, small);
    require(small || !sensing.filtered, tooLarge("the estimator"));
  }

  /** The law that was asked for, or else the possible ones, in order of preference. */
  List<Law> laws() {
    boolean forces =
        settings.actuators().size() == twin.signals().size()
            && wiring.driver().stream().allMatch(actuator -> actuator < 0);
    boolean steersParameter = wiring.driver().get(0) >= 0;
    Law asked = settings.law();
    if (asked != null) {
      require(asked != Law.LQR || small, tooLarge("the law 'lqr'"));
      require(
          asked != Law.SWITCH || steersParameter,
          "the law 'switch' needs the parameter '" + twin.inputs().get(0) + "' as an actuator");
      require(
          asked == Law.LQR || asked == Law.SWITCH || forces,
          "the law '%s' needs one force for each of the signals %s, in that order; 'lqr' does not"
              .formatted(asked.label(), twin.signals()));
      return List.of(asked);
    }
    List<Law> laws = new ArrayList<>();
    if (steersParameter) {
      laws.add(Law.SWITCH);
    }
    if (forces) {
      laws.add(Law.FEED_FORWARD);
    }
    if (small) {
      // Under noise, LQR is the best use of the filter's estimate.
      laws.add(forces && sensing.isNoisy() ? 0 : laws.size(), Law.LQR);
    }
    require(!laws.isEmpty(), tooLarge("control with these actuators"));
    return laws;
  }

  /** {@code price} is what LQR pays for its commands; the other laws ignore it. */
  Track track(Route route, Law law, double price) {
    int takingHold = sensing.window() + sensing.fade() - 1;
    var designer = new TrackDesigner(twin, wiring, goal, route, takingHold);
    return switch (law) {
      case SWITCH, PROPORTIONAL -> designer.nominal();
      case FEED_FORWARD -> designer.feedForward();
      case LQR -> designer.lqr(price);
    };
  }

  LawTables tables(Plan plan, Law law, double price) {
    boolean proportional = law == Law.PROPORTIONAL || law == Law.FEED_FORWARD;
    // Without feedback a chaotic plant parts from any reference, and rightly so.
    boolean tracks = law != Law.SWITCH || plan.regime() != Regime.CHAOTIC;
    double blur = sensing.blur(plan);
    double entry = law == Law.SWITCH ? goal.search().tolerance() : LQR_ENTRY;
    List<Track> routes = plan.routes().stream().map(route -> track(route, law, price)).toList();
    return new LawTables(
        twin,
        wiring,
        settings.gain() != null ? settings.gain() : 0.5 / twin.step(),
        new PlannedTrajectory.Tables(
            law == Law.SWITCH, sensing.window(), plan.scale(), sensing.searchWeights(plan), routes),
        sensing.estimator(plan),
        new LinearFeedback.Tables(proportional, sensing.fade()),
        new TransitionSupervisor.Tables(
            proportional ? NEVER : entry + blur,
            settings.supervised() && tracks ? LOST + blur : NEVER,
            PATIENCE,
            sensing.region(plan)),
        new Limits(settings.actuators().stream().map(a -> a.limit(twin.step())).toList()));
  }

  private String tooLarge(String what) {
    return "%s needs a twin that remembers %s numbers at most, and this one remembers %s; use fewer or closer taps"
        .formatted(what, MAX_STATE, twin.signals().size() * twin.features().historyLength());
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
