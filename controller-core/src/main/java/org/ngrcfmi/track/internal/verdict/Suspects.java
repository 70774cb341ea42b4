package org.ngrcfmi.track.internal.verdict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Course;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Trial;

/**
 * Finds what makes a trial fail, by repeating it without each of the things that it brings. Only
 * what cures it is named.
 */
@SuppressWarnings("deprecation")
record Suspects(Campaign campaign, Rig rig) {
  /** A trial that changes all parameters is repeated without each of its largest changes only. */
  private static final int PARAMETERS = 4;

  /** {@code without} ends the sentence "It does not happen ...". */
  private record Suspect(String without, UnaryOperator<Trial> removal) {}

  /**
   * What the repeats showed.
   *
   * @param curable whether the trial is cured with all suspects removed
   * @param cures the suspects whose removal alone cures it
   */
  record Result(boolean curable, List<String> cures) {
    String sentence(int trial, boolean steady) {
      if (!curable) {
        return "It also happens on the unchanged plant, with no offset or noise%s."
            .formatted(steady ? ", and its disturbances at rest" : "");
      }
      return cures.isEmpty()
          ? "It does not happen on the unchanged plant at rest, but no single change of trial %s is the cause."
              .formatted(trial)
          : "Repeated, trial %s is cured %s.".formatted(trial, String.join("; or ", cures));
    }
  }

  /** {@code calm} has the values to which disturbances and loads go when they are removed. */
  Result test(Trial trial, List<Double> calm, Predicate<Grade> cured) {
    List<Suspect> suspects = new ArrayList<>(disturbances(trial, calm));
    suspects.addAll(wiring(trial));
    List<Suspect> parameters =
        campaign.changes(trial).entrySet().stream()
            .map(
                change ->
                    new Suspect(
                        "without " + change.getValue(), one -> without(one, change.getKey())))
            .toList();
    Trial plain = trial;
    for (Suspect suspect : Stream.concat(suspects.stream(), parameters.stream()).toList()) {
      plain = suspect.removal.apply(plain);
    }
    if (plain.equals(trial) || !cured.test(rig.grade(List.of(plain)).get(0))) {
      return new Result(false, List.of());
    }
    parameters.stream().limit(PARAMETERS).forEach(suspects::add);
    List<Grade> repeats =
        rig.grade(suspects.stream().map(suspect -> suspect.removal.apply(trial)).toList());
    return new Result(
        true,
        IntStream.range(0, suspects.size())
            .filter(i -> cured.test(repeats.get(i)))
            .mapToObj(i -> suspects.get(i).without)
            .toList());
  }

  private List<Suspect> disturbances(Trial trial, List<Double> calm) {
    TrackingProblem problem = campaign.problem();
    return IntStream.range(0, calm.size())
        .filter(
            j ->
                trial.holds().stream()
                        .anyMatch(hold -> !hold.disturbances().get(j).equals(calm.get(j)))
                    && trial.holds().stream().allMatch(hold -> hold.course() == null))
        .mapToObj(
            j ->
                new Suspect(
                    "with %s held at %s"
                        .formatted(
                            problem.driven().get(problem.actuators().size() + j).name(),
                            Numbers.rounded(calm.get(j), 4)),
                    one ->
                        inEachHold(
                            one,
                            hold -> {
                              List<Double> values = new ArrayList<>(hold.disturbances());
                              values.set(j, calm.get(j));
                              return hold.under(hold.loads(), values);
                            })))
        .toList();
  }

  private List<Suspect> wiring(Trial trial) {
    List<Suspect> found = new ArrayList<>();
    if (trial.holds().stream()
        .flatMap(hold -> hold.loads().stream())
        .anyMatch(offset -> offset != 0)) {
      found.add(
          new Suspect(
              "without the offsets on the commands",
              one ->
                  inEachHold(
                      one,
                      hold ->
                          hold.under(
                              Collections.nCopies(hold.loads().size(), 0.0),
                              hold.disturbances()))));
    }
    if (trial.holds().stream()
            .anyMatch(hold -> hold.course() != null && hold.course().forecastError() > 0)
        && campaign.problem().operation().preview() > 0) {
      found.add(
          new Suspect(
              "with exact forecasts",
              one ->
                  inEachHold(
                      one,
                      hold ->
                          hold.course() == null
                              ? hold
                              : hold.along(
                                  new Course(
                                      hold.course().rows(),
                                      hold.course().leadIn(),
                                      hold.course().ofDuty(),
                                      0,
                                      false)))));
    }
    if (campaign.problem().noisy()) {
      found.add(
          new Suspect(
              "without the sensors' noise",
              one ->
                  new Trial(
                      one.conditions(),
                      one.holds(),
                      one.master(),
                      new Trial.Stress(1, 0, 0, 0, 0, true),
                      one.seed())));
    }
    return found;
  }

  private static Trial inEachHold(Trial trial, UnaryOperator<Trial.Hold> change) {
    return trial.through(trial.holds().stream().map(change).toList());
  }

  private static Trial without(Trial trial, String parameter) {
    Map<String, Double> values = new HashMap<>(trial.conditions().values());
    values.remove(parameter);
    return new Trial(
        trial.conditions().with(values),
        trial.holds(),
        trial.master(),
        trial.stress(),
        trial.seed());
  }
}
