package org.ngrcfmi.app.run;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.experiment.ExportedController;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.EnsembleDesigner;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.StoredTwin;

/** Takes the twin of some recordings to a set-point controller, and tries that on its ensemble. */
public final class RecordedTracking {
  public static final String NO_PLANT =
      "No plant was tried. The controller comes from recordings alone, and its trials ran on other twins of those recordings. They cannot show what the recordings do not, so try it with care.";

  private static final String TRIALS = "trials";

  private final MeasuredTwin twin;
  private final EnsembleDesigner designer;
  private final Progress progress;
  private Tuning fixed = Tuning.USUAL;
  private int trials = TrackingOptions.DEFAULT_TRIALS;

  /**
   * @param actuators if there are none, every input is one
   * @param assignments each KEY=VALUE
   */
  public RecordedTracking(
      Path file,
      List<Band> track,
      List<Band> actuators,
      List<String> assignments,
      boolean allowUntrusted,
      Progress progress)
      throws IOException {
    this.progress = progress;
    MeasuredTwin measured = StoredTwin.read(file).measured();
    if (measured == null) {
      throw new InvalidInputException(
          file
              + " was not learned from recordings of a driven plant; train with --input and no --parameter, or use 'ngrc run PLANT --track'");
    }
    twin = measured;
    assignments.forEach(this::assign);
    List<Band> commanded =
        !actuators.isEmpty()
            ? actuators
            : twin.causal().twin().inputs().stream()
                .map(name -> new Band(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
                .toList();
    TrackingProblem problem = EnsembleDesigner.problem(twin, commanded, track);
    designer = new EnsembleDesigner(twin, problem);
    if (!twin.selection().adequate() && !allowUntrusted) {
      throw new GoalNotMetException(
          "the twin is poor, as 'train' said, so trials on its ensemble would prove little; --allow-untrusted goes on anyway");
    }
    for (Band range : Stream.concat(track.stream(), problem.inputs().stream()).toList()) {
      Spread seen = twin.recorded(range.name());
      if (Math.max(seen.widthsOutside(range.min()), seen.widthsOutside(range.max())) > 0.05) {
        progress.warn(
            "%s was recorded only from %s to %s; beyond that, the twin and its trials are guesses"
                .formatted(
                    range.name(), Numbers.rounded(seen.min(), 4), Numbers.rounded(seen.max(), 4)));
      }
    }
  }

  public TrackingDesign design() {
    return designer.design(fixed, stage -> progress.begin(stage, 1));
  }

  /** {@code fmu} was written from {@code design}. */
  public Verdict verify(TrackingDesign design, Path fmu) {
    progress.begin("Trials of the exported FMU on the ensemble", 1);
    try (var controllers = new ExportedController(fmu, design)) {
      return designer.verify(design, controllers, trials);
    }
  }

  /** The lines that tell a user the result. */
  public List<String> describe(TrackingDesign design, Verdict verdict) {
    TrackingProblem problem = design.problem();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Controller: predictive, every %s s over %s samples"
            .formatted(Numbers.plain(design.step()), (int) design.tuning().get(Setting.HORIZON)));
    lines.add(
        "Commands:   "
            + problem.actuators().stream()
                .map(
                    a ->
                        "%s from %s to %s"
                            .formatted(
                                a.name(), Numbers.rounded(a.min(), 6), Numbers.rounded(a.max(), 6)))
                .collect(joining(", ")));
    lines.add("Measures:   " + String.join(", ", problem.measured()));
    lines.add(
        "Trials:     on %s other twins of the ensemble, with loads of %s%% and the recorded noise"
            .formatted(twin.ensemble().size(), Numbers.plain(100 * Campaign.LOAD)));
    lines.add("");
    lines.add(verdict.sentence());
    lines.addAll(verdict.advice());
    lines.add(NO_PLANT);
    lines.add("");
    return lines;
  }

  private void assign(String assignment) {
    String[] parts = assignment.split("=", 2);
    List<Setting> settings = List.of(Setting.values());
    List<String> keys =
        Stream.concat(settings.stream().map(s -> "control." + s.label()), Stream.of(TRIALS))
            .toList();
    int key = keys.indexOf(parts[0].strip());
    if (key < 0) {
      throw new InvalidInputException(
          "--set %s: with recordings alone, the keys are %s"
              .formatted(assignment, String.join(", ", keys)));
    }
    try {
      var value = new BigDecimal(parts.length == 2 ? parts[1].strip() : "");
      if (key < settings.size()) {
        fixed = fixed.with(settings.get(key), value.doubleValue());
      } else if (value.doubleValue() >= 1
          && value.doubleValue() <= TrackingOptions.MAX_TRIALS
          && value.doubleValue() % 1 == 0) {
        trials = value.intValue();
      } else {
        throw new InvalidInputException(
            "trials must be a whole number from 1 to " + TrackingOptions.MAX_TRIALS);
      }
    } catch (NumberFormatException e) {
      throw new InvalidInputException("--set " + assignment + ": expected a number after '='", e);
    }
  }
}
