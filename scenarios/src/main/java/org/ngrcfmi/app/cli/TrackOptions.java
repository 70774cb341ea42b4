package org.ngrcfmi.app.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Option;

/** The arguments that state a set-point goal without a scenario file. */
final class TrackOptions {
  private static final String EXPECTED = "expected NAME=MIN:MAX, such as T=320:365 or x=-0.5:0.5";

  @Option(
      names = "--track",
      paramLabel = "SIGNAL=MIN:MAX",
      description = "A signal to hold at set points in this range. Repeat it for several.")
  private List<String> track = new ArrayList<>();

  @Option(
      names = "--actuator",
      paramLabel = "INPUT[=MIN:MAX]",
      description =
          "An input to command. Default: every real input of a model, within its declared limits.")
  private List<String> actuators = new ArrayList<>();

  @Option(
      names = "--disturbance",
      paramLabel = "INPUT[=MIN:MAX]",
      description = "An input that is measured, but not commanded.")
  private List<String> disturbances = new ArrayList<>();

  @Option(
      names = "--load",
      paramLabel = "INPUT[=MIN:MAX]",
      description = "An input that varies, and is neither measured nor commanded.")
  private List<String> loads = new ArrayList<>();

  boolean tracks() {
    return !track.isEmpty();
  }

  Scenario applyTo(Scenario scenario) {
    Scenario changed = apply(scenario, "--track", track, "goal", "track");
    if (!(actuators.isEmpty() && disturbances.isEmpty() && loads.isEmpty())
        && !changed.isTracking()) {
      throw new InvalidInputException(
          (!actuators.isEmpty() ? "--actuator" : loads.isEmpty() ? "--disturbance" : "--load")
              + " needs --track, or a scenario with 'goal.track'");
    }
    changed = apply(changed, "--actuator", actuators, "plant", "actuators");
    changed = apply(changed, "--load", loads, "plant", "loads");
    return apply(changed, "--disturbance", disturbances, "plant", "disturbances");
  }

  /**
   * Sets each NAME=MIN:MAX under a key. An input may be a bare name, which leaves its range open.
   */
  static Scenario apply(
      Scenario scenario, String option, List<String> given, String section, String key) {
    Scenario changed = scenario;
    Set<String> seen = new HashSet<>();
    for (String text : given) {
      String origin = option + " " + text;
      int equals = text.lastIndexOf('=');
      String name = (equals < 0 ? text : text.substring(0, equals)).strip();
      String[] ends = text.substring(equals + 1).split(":", -1);
      if (!seen.add(name)) {
        throw new InvalidInputException(origin + ": '" + name + "' is named twice");
      }
      if (equals < 0 && section.equals("plant") && !name.isEmpty()) {
        changed = changed.set(origin, Map.of(), section, key, name);
        continue;
      }
      if (name.isEmpty() || ends.length != 2 || !Stream.of(ends).allMatch(Node::isNumeral)) {
        throw new InvalidInputException(origin + ": " + EXPECTED);
      }
      changed =
          changed
              .set(origin, ends[0].strip(), section, key, name, "min")
              .set(origin, ends[1].strip(), section, key, name, "max");
    }
    return changed;
  }
}
