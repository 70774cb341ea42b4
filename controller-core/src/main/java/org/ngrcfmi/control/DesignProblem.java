package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.control.internal.estimator.OffsetEstimator;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.law.LiveCommands;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;

/** A twin with its actuators and sensors: which laws are possible, and the tables of each. */
final class DesignProblem {
  /** The largest state, signals times samples of history, for the filter and for LQR. */
  private static final int MAX_STATE = 64;

  /** The same for LQR along a live reference, whose Riccati recursion must fit into a sample. */
  private static final int MAX_LIVE_STATE = 24;

  /** Samples in which feedback grows, so that taking hold of the plant is no kick. */
  private static final int SOFT_START = 100;

  final Twin twin;
  final ControlSettings settings;
  final EstimatorTuning estimation;
  final Goal goal;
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
            ActuatorEffects.of(twin, settings, goal.schedule().first()));
    small = stateSize() <= MAX_STATE;
    estimation = new EstimatorTuning(twin, settings, small);
    require(small || !estimation.filtered, "the estimator " + tooLarge(MAX_STATE));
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
    return stateSize() <= largestState() ? Optional.empty() : Optional.of(tooLarge(largestState()));
  }

  boolean isLive() {
    return goal.range() != null;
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
    require(!laws.isEmpty(), "control with these actuators " + tooLarge(largestState()));
    return laws;
  }

  TrackDesigner along(Route route) {
    return along(route, Math.max(SOFT_START, estimation.fade()));
  }

  /** Whether the plant runs away from its start, so that the law must take hold at once. */
  boolean isUrgent(Plan plan) {
    Route route = plan.routes().get(0);
    TrackDesigner designer = along(route);
    return small
        && route.cycle() == 1
        && designer.isUnstable(designer.nominal(), designer.nominal().firstEntry());
  }

  LawTables tables(Plan plan, LawDesigner law, double controlWeight) {
    boolean openLoop = law.feedback() == LawDesigner.Feedback.NONE;
    boolean urgent = isUrgent(plan);
    int fade =
        urgent ? 1 : Math.max(law.isChecked() && !openLoop ? SOFT_START : 1, estimation.fade());
    int window = urgent ? twin.features().historyLength() : estimation.window();
    double gain = settings.gain() != null ? settings.gain() : 0.5 / twin.step();
    List<TrackDesigner> designers =
        plan.routes().stream().map(route -> along(route, fade)).toList();
    List<Track> tracks =
        designers.stream()
            .map(route -> isLive() ? route.nominal() : law.design(route, controlWeight))
            .toList();
    String held = goal.held();
    Optional<OffsetDesigner> offset =
        held == null || openLoop || !small || !law.isChecked()
            ? Optional.empty()
            : designers
                .get(0)
                .offset(
                    tracks.get(0),
                    gain,
                    twin.signals().indexOf(held),
                    estimation.sensors.stream()
                        .map(ControlSettings.Sensor::signal)
                        .toList()
                        .indexOf(held));
    boolean unstable =
        small
            && plan.regime() == Regime.FIXED_POINT
            && designers.get(0).isUnstable(tracks.get(0), tracks.get(0).loopRow());
    var supervision = new Supervision(this, plan, law.feedback(), tracks);
    return new LawTables(
        twin,
        wiring,
        gain,
        new PlannedTrajectory.Tables(
            openLoop,
            window,
            scales(plan, offset.isPresent()),
            estimation.searchWeights(plan),
            tracks),
        estimation.estimator(plan),
        offset
            .map(OffsetDesigner::tables)
            .orElse(OffsetEstimator.Tables.none(settings.actuators().size())),
        new LinearFeedback.Tables(law.feedback() == LawDesigner.Feedback.PROPORTIONAL, fade),
        supervision.tables(urgent, unstable, offset.map(OffsetDesigner::lag)),
        new Limits(settings.actuators().stream().map(a -> a.limit(twin.step())).toList()),
        live(plan, designers.get(0).liveCommands(law.invertsModel(), controlWeight), fade));
  }

  private LawTables.@Nullable Live live(Plan plan, LiveCommands.Tables commands, int fade) {
    RegimeRange range = goal.range();
    return range == null
        ? null
        : new LawTables.Live(
            new LiveDesigner(this, plan, range).tables(fade, commands.controlWeight() > 0),
            commands);
  }

  private TrackDesigner along(Route route, int fade) {
    return new TrackDesigner(
        twin, wiring, goal, route, Math.min(Route.WATCH_ROWS - 1, estimation.window() + fade - 1));
  }

  /**
   * Beside a signal that is held without offset the others may rest anywhere, so they do not count.
   */
  private List<Double> scales(Plan plan, boolean heldAlone) {
    return IntStream.range(0, plan.scale().size())
        .mapToObj(
            s ->
                heldAlone && !twin.signals().get(s).equals(goal.held())
                    ? Double.POSITIVE_INFINITY
                    : plan.scale().get(s))
        .toList();
  }

  private int stateSize() {
    return twin.signals().size() * twin.features().historyLength();
  }

  private int largestState() {
    return isLive() ? MAX_LIVE_STATE : MAX_STATE;
  }

  private String tooLarge(int most) {
    return "needs a twin that remembers %s numbers at most, and this one remembers %s; use fewer or closer taps"
        .formatted(most, stateSize());
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
