package org.ngrcfmi.app.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Option;

/** The arguments that state a set-point goal without a scenario file. */
final class TrackOptions {
  private static final String EXPECTED = ": expected NAME=MIN:MAX, such as T=320:365";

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

  /** An actuator without a range has infinite ends. */
  static List<Band> bands(String option, List<String> given) {
    return parse(option, given).stream().map(Named::band).toList();
  }

  private static Scenario apply(
      Scenario scenario, String option, List<String> given, String section, String key) {
    Scenario changed = scenario;
    for (Named named : parse(option, given)) {
      changed =
          named.ends().isEmpty()
              ? changed.with(List.of(section, key, named.name()), "{}", named.origin())
              : changed
                  .with(
                      List.of(section, key, named.name(), "min"),
                      Scenario.quoted(named.ends().get(0)),
                      named.origin())
                  .with(
                      List.of(section, key, named.name(), "max"),
                      Scenario.quoted(named.ends().get(1)),
                      named.origin());
    }
    return changed;
  }

  private static List<Named> parse(String option, List<String> given) {
    List<Named> all = new ArrayList<>();
    for (String text : given) {
      String origin = option + " " + text;
      int equals = text.lastIndexOf('=');
      String name = (equals < 0 ? text : text.substring(0, equals)).strip();
      List<String> ends =
          equals < 0
              ? List.of()
              : Stream.of(text.substring(equals + 1).split(":", -1)).map(String::strip).toList();
      boolean bare = equals < 0 && option.equals("--actuator");
      if (name.isEmpty() || !(bare || (ends.size() == 2 && !ends.contains("")))) {
        throw new InvalidInputException(origin + EXPECTED);
      }
      if (all.stream().anyMatch(other -> other.name().equals(name))) {
        throw new InvalidInputException(origin + ": '" + name + "' is named twice");
      }
      all.add(new Named(origin, name, ends));
    }
    return all;
  }

  private record Named(String origin, String name, List<String> ends) {
    Band band() {
      if (ends.isEmpty()) {
        return new Band(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
      try {
        double[] values =
            ends.stream().mapToDouble(end -> new BigDecimal(end).doubleValue()).toArray();
        return new Band(name, values[0], values[1]);
      } catch (NumberFormatException e) {
        throw new InvalidInputException(origin + EXPECTED, e);
      }
    }
  }
}
