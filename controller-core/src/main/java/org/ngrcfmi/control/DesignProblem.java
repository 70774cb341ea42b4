package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;

/** A twin with its actuators and sensors: which laws are possible, and the tables of each. */
final class DesignProblem {
  /** The largest state, signals times samples of history, for the filter and for LQR. */
  private static final int MAX_STATE = 64;

  private static final double LQR_ENTRY = 0.5;
  private static final double LOST = 1;
  private static final int PATIENCE = 20;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  final Twin twin;
  final ControlSettings settings;
  final EstimatorTuning estimation;
  private final Goal goal;
  private final PlantModel.Wiring wiring;
  private final boolean small;

  DesignProblem(Twin twin, Goal goal, ControlSettings settings) {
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
    estimation = new EstimatorTuning(twin, settings, small);
    require(small || !estimation.filtered, "the estimator " + tooLarge());
  }

  boolean commandsParameter() {
    return wiring.driver().get(Coverage.PARAMETER) >= 0;
  }

  /** An obstacle, unless the actuators are one force on each signal's derivative. */
  Optional<String> lackOfForces() {
    boolean forces =
        settings.actuators().size() == twin.signals().size()
            && wiring.driver().stream().allMatch(actuator -> actuator < 0);
    return forces
        ? Optional.empty()
        : Optional.of(
            "needs one force for each of the signals %s, in that order; 'lqr' does not"
                .formatted(twin.signals()));
  }

  /** An obstacle, unless matrices of the state's size are affordable. */
  Optional<String> excessOfState() {
    return small ? Optional.empty() : Optional.of(tooLarge());
  }

  /** The law that was asked for, or else the possible ones, in order of preference. */
  List<Law> laws() {
    Law asked = settings.law();
    if (asked != null) {
      Optional<String> obstacle = asked.designer().obstacle(this);
      require(obstacle.isEmpty(), "the law '%s' %s".formatted(asked.label(), obstacle.orElse("")));
      return List.of(asked);
    }
    List<Law> laws =
        Stream.of(Law.values())
            .filter(
                law ->
                    law.designer().obstacle(this).isEmpty()
                        && law.designer().rank(this).isPresent())
            .sorted(Comparator.comparingInt(law -> law.designer().rank(this).orElseThrow()))
            .toList();
    require(!laws.isEmpty(), "control with these actuators " + tooLarge());
    return laws;
  }

  TrackDesigner along(Route route) {
    return new TrackDesigner(
        twin, wiring, goal, route, estimation.window() + estimation.fade() - 1);
  }

  LawTables tables(Plan plan, LawDesigner law, double controlWeight) {
    boolean proportional = law.feedback() == LawDesigner.Feedback.PROPORTIONAL;
    boolean openLoop = law.feedback() == LawDesigner.Feedback.NONE;
    // Without feedback a chaotic plant parts from any reference, and rightly so.
    boolean tracks = !openLoop || plan.regime() != Regime.CHAOTIC;
    double noiseMargin = estimation.noiseMargin(plan);
    double entry = openLoop ? goal.search().tolerance() : LQR_ENTRY;
    List<Track> routes =
        plan.routes().stream().map(route -> law.design(along(route), controlWeight)).toList();
    return new LawTables(
        twin,
        wiring,
        settings.gain() != null ? settings.gain() : 0.5 / twin.step(),
        new PlannedTrajectory.Tables(
            openLoop, estimation.window(), plan.scale(), estimation.searchWeights(plan), routes),
        estimation.estimator(plan),
        new LinearFeedback.Tables(proportional, estimation.fade()),
        new TransitionSupervisor.Tables(
            proportional ? NEVER : entry + noiseMargin,
            settings.supervised() && tracks ? LOST + noiseMargin : NEVER,
            PATIENCE,
            estimation.region(plan)),
        new Limits(settings.actuators().stream().map(a -> a.limit(twin.step())).toList()));
  }

  private String tooLarge() {
    return "needs a twin that remembers %s numbers at most, and this one remembers %s; use fewer or closer taps"
        .formatted(MAX_STATE, twin.signals().size() * twin.features().historyLength());
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
