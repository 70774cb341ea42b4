package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.FmuTestbed;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;

/** The trials of a stored set-point controller, with the changes that its run tried. */
final class TrackingChecks {
  private TrackingChecks() {}

  static List<Check> of(StoredRun run, Pipeline pipeline, Shard shard, int workers)
      throws IOException {
    Pipeline.OpenPlant plant = pipeline.plant(run.scenario());
    TrackingOptions options = TrackingOptions.read(run.scenario(), plant.fmu(), plant.file());
    TrackingSettings settings = options.settings();
    TrackingPart stored = requireNonNull(run.summary().tracking());
    List<Parameter> parameters =
        settings.screened()
            ? varied(stored, new PlantDefaults(options.plant(), plant.fmu()), pipeline.progress())
            : settings.parameters();
    var conditions =
        new Plant.Conditions(
            run.summary().plant().step(),
            requireNonNullElse(settings.stepping().subSteps(), stored.subSteps()),
            Map.of());
    var campaign =
        new Campaign(
            options.problem(),
            conditions,
            parameters,
            settings.startRanges(),
            settings.masters(),
            settings.hold(),
            settings.seed());
    int[] numbers = shard.of(options.trials());
    pipeline.progress().begin("Trials of the stored controller", numbers.length);
    try (var testbed = new FmuTestbed(options.plant(), options.problem(), workers)) {
      List<Grade> grades =
          testbed.grade(
              run.controller(),
              stored.keep().stream().map(TrackingPart.Kept::scale).toList(),
              Arrays.stream(numbers).mapToObj(campaign::verdict).toList(),
              options.trialValues(),
              grade -> pipeline.progress().advance());
      return IntStream.range(0, numbers.length)
          .mapToObj(
              i ->
                  new Check(
                      numbers[i],
                      grades.get(i).passed(),
                      grades.get(i).label(),
                      detail(campaign, grades.get(i))))
          .toList();
    }
  }

  /** A revised plant's parameters change about their own values. */
  private static List<Parameter> varied(
      TrackingPart stored, PlantDefaults defaults, Progress progress) {
    List<Parameter> present = defaults.parameters();
    List<Parameter> parameters = new ArrayList<>();
    for (TrackingPart.Varied varied : stored.varied()) {
      present.stream()
          .filter(parameter -> parameter.name().equals(varied.name()))
          .findFirst()
          .map(
              whole ->
                  varied.change() < 0.999 * whole.change()
                      ? whole.scaled(varied.change() / whole.change())
                      : whole)
          .ifPresentOrElse(
              parameters::add,
              () ->
                  progress.warn(
                      "this plant has no parameter %s to change".formatted(varied.name())));
    }
    return parameters;
  }

  private static String detail(Campaign campaign, Grade grade) {
    List<String> changes = new Verdict(campaign, List.of(grade)).changes(grade.trial());
    String plant = changes.isEmpty() ? "" : ", with " + String.join(", ", changes);
    if (grade.failure() != null) {
      return grade.failure() + plant;
    }
    Grade.Response worst =
        Collections.max(grade.responses(), Comparator.comparingDouble(Grade.Response::finalError));
    return "%s%s ended %s%% of its range from %s%s%s"
        .formatted(
            grade.inBounds() ? "" : "a bound in goal.keep was passed; ",
            campaign.problem().track().get(worst.signal()).name(),
            Numbers.rounded(100 * worst.finalError(), 2),
            Numbers.rounded(worst.setPoint(), 4),
            worst.limits().isEmpty() ? "" : " (" + String.join(", ", worst.limits()) + ")",
            plant);
  }
}
