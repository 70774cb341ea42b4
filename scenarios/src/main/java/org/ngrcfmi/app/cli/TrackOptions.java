package org.ngrcfmi.app.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Option;

/** The arguments that state a set-point goal without a scenario file. */
final class TrackOptions {
  @Option(
      names = "--track",
      paramLabel = "SIGNAL=MIN:MAX",
      description = "A signal to hold at set points in this range. Repeat it for several.")
  private List<String> track = new ArrayList<>();

  @Option(
      names = "--actuator",
      paramLabel = "INPUT[=MIN:MAX]",
      description = "An input to command. Default: every real input, within its declared limits.")
  private List<String> actuators = new ArrayList<>();

  boolean tracks() {
    return !track.isEmpty();
  }

  Scenario applyTo(Scenario scenario) {
    Scenario changed = apply(scenario, "--track", track, "goal", "track");
    if (!actuators.isEmpty() && !changed.isTracking()) {
      throw new InvalidInputException("--actuator needs --track, or a scenario with 'goal.track'");
    }
    return apply(changed, "--actuator", actuators, "plant", "actuators");
  }

  private static Scenario apply(
      Scenario scenario, String option, List<String> given, String section, String key) {
    Scenario changed = scenario;
    Set<String> seen = new HashSet<>();
    for (String text : given) {
      String origin = option + " " + text;
      int equals = text.lastIndexOf('=');
      String name = (equals < 0 ? text : text.substring(0, equals)).strip();
      String[] ends = text.substring(equals + 1).split(":", -1);
      boolean bare = equals < 0 && key.equals("actuators");
      if (name.isEmpty()
          || !(bare
              || (equals > 0 && ends.length == 2 && !ends[0].isBlank() && !ends[1].isBlank()))) {
        throw new InvalidInputException(origin + ": expected NAME=MIN:MAX, such as T=320:365");
      }
      if (!seen.add(name)) {
        throw new InvalidInputException(origin + ": '" + name + "' is named twice");
      }
      changed =
          bare
              ? changed.with(List.of(section, key, name), "{}", origin)
              : changed
                  .with(
                      List.of(section, key, name, "min"), Scenario.quoted(ends[0].strip()), origin)
                  .with(
                      List.of(section, key, name, "max"), Scenario.quoted(ends[1].strip()), origin);
    }
    return changed;
  }
}
