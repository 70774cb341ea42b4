package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.control.internal.PlantModel;
import org.ngrcfmi.control.internal.Track;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Twin;

/** A twin with its actuators and sensors: which laws are possible, and the tables of each. */
final class Rig {
  /** The largest state, signals times samples of history, for the filter and for LQR. */
  private static final int MAX_STATE = 64;

  /** The known region reaches this many ranges beyond the training runs and the plan. */
  private static final double REGION_MARGIN = 0.5;

  private static final double START_DEVIATION = 0.1;
  private static final double LQR_ENTRY = 0.5;
  private static final double LOST = 1;
  private static final int PATIENCE = 20;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  final Twin twin;
  final ControlSettings settings;
  final List<ControlSettings.Sensor> sensors;
  final boolean filtered;
  private final Goal goal;
  private final PlantModel.Wiring wiring;
  private final boolean small;
  private final int window;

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
    sensors =
        settings.sensors().isEmpty()
            ? twin.signals().stream().map(name -> new ControlSettings.Sensor(name, 0)).toList()
            : settings.sensors();
    sensors.forEach(sensor -> Names.indexOf("signal", sensor.signal(), twin.signals()));
    require(
        sensors.stream().map(ControlSettings.Sensor::signal).distinct().count() == sensors.size(),
        "a sensor is named twice");
    boolean partial = sensors.size() < twin.signals().size();
    small = twin.signals().size() * twin.features().historyLength() <= MAX_STATE;
    filtered = settings.filter() != null ? settings.filter() : partial || (small && isNoisy());
    require(filtered || !partial, "signals that are not measured need the estimator");
    require(small || !filtered, tooLarge("the estimator"));
    window =
        filtered ? Route.WATCH_ROWS : Math.min(Route.WATCH_ROWS, twin.features().historyLength());
  }

  boolean isNoisy() {
    return sensors.stream().anyMatch(sensor -> sensor.noise() > 0);
  }

  /** The law that was asked for, or else the possible ones, simplest first. */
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
      laws.add(Law.LQR);
    }
    require(!laws.isEmpty(), tooLarge("control with these actuators"));
    return laws;
  }

  /** {@code price} is what LQR pays for its commands; the other laws ignore it. */
  Track track(Route route, Law law, double price) {
    var designer = new TrackDesigner(twin, wiring, goal, route, window);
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
    double blur = blur(plan);
    double entry = law == Law.SWITCH ? goal.search().tolerance() : LQR_ENTRY;
    return new LawTables(
        twin,
        wiring,
        settings.gain() != null ? settings.gain() : 0.5 / twin.step(),
        proportional,
        filtered,
        law == Law.SWITCH,
        window,
        proportional ? NEVER : entry + blur,
        settings.supervised() && tracks ? LOST + blur : NEVER,
        PATIENCE,
        signals(plan),
        sensors.stream().map(sensor -> sensor(sensor, plan)).toList(),
        settings.actuators().stream()
            .map(a -> new LawTables.Command(a.safe(), a.min(), a.max(), a.rate() * twin.step()))
            .toList(),
        plan.routes().stream().map(route -> track(route, law, price)).toList());
  }

  /** How far noise alone moves the state that the controller believes in. */
  private double blur(Plan plan) {
    double variance = 0;
    for (ControlSettings.Sensor sensor : sensors) {
      double scaled = sensor.noise() / plan.scale().get(twin.signals().indexOf(sensor.signal()));
      variance += scaled * scaled;
    }
    return filtered ? Math.min(3 * START_DEVIATION, Math.sqrt(variance)) : 4 * Math.sqrt(variance);
  }

  private LawTables.Sensor sensor(ControlSettings.Sensor sensor, Plan plan) {
    int signal = twin.signals().indexOf(sensor.signal());
    // No sensor is believed more than the twin is, which also keeps the filter's divisions safe.
    double noise = Math.max(sensor.noise(), settings.processNoise() * plan.scale().get(signal));
    return new LawTables.Sensor(signal, noise * noise);
  }

  private List<LawTables.Signal> signals(Plan plan) {
    List<Series> routes = plan.routes().stream().map(Route::states).toList();
    List<Spread> planned = Spread.ofColumns(routes);
    double noise = sensors.stream().mapToDouble(ControlSettings.Sensor::noise).max().orElse(0);
    return IntStream.range(0, planned.size())
        .mapToObj(
            s -> {
              Spread seen = twin.coverage().signals().get(s);
              double low = Math.min(seen.min(), planned.get(s).min());
              double high = Math.max(seen.max(), planned.get(s).max());
              double margin = REGION_MARGIN * (high - low) + (filtered ? 0 : 6 * noise);
              double reach = settings.supervised() ? margin : NEVER;
              double scale = plan.scale().get(s);
              double start = START_DEVIATION * scale;
              double process = settings.processNoise() * scale;
              return new LawTables.Signal(
                  scale, low - reach, high + reach, start * start, process * process);
            })
        .toList();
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
