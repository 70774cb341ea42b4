package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ngrcfmi.app.run.Labels;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.tracking.TrackingPlant;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Usage;

/** The trials of a stored set-point controller, with the changes that its run tried. */
@SuppressWarnings("deprecation")
final class TrackingChecks {
  private TrackingChecks() {}

  static List<Check> of(Retrial retrial, Workspace workspace, int[] numbers) throws IOException {
    StoredRun run = retrial.run();
    TrackingPart stored = requireNonNull(run.summary().tracking());
    TrackingPlant plant = TrackingPlant.open(workspace, retrial.scenario(), run);
    TrackingProblem problem = plant.options().problem();
    FolderCheck.requireSameWiring(run, problem);
    // A controller of release 0.2.0 gets the trials that it was made for.
    Campaign campaign = plant.storedCampaign(run.summary()).withUpsets(stored.service() != null);
    Rig rig =
        plant
            .testbed()
            .rig(run.file(RunFiles.CONTROLLER), keepScales(problem, stored), plant.trialValues());
    workspace.progress().begin("Trials of the stored controller", numbers.length);
    Verdict verdict =
        Verdict.withoutCauses(
            campaign,
            rig.grade(
                Arrays.stream(numbers).mapToObj(campaign::verdict).toList(),
                grade -> workspace.progress().advance()),
            rig);
    verdict.warnings().forEach(workspace.progress()::warn);
    List<Grade> grades = verdict.grades();
    return IntStream.range(0, numbers.length)
        .mapToObj(
            i ->
                new Check(
                    numbers[i],
                    grades.get(i).passed(),
                    grades.get(i).label(),
                    detail(verdict, grades.get(i)),
                    new Verdict(campaign, List.of(grades.get(i))).requirements()))
        .toList();
  }

  /** A bound that the run had keeps its scale. A new one has no exploration to take it from. */
  private static List<Double> keepScales(TrackingProblem problem, TrackingPart stored) {
    return problem.keep().stream()
        .map(
            bound -> {
              double own = problem.scaleOf(bound, 0, 0);
              return stored.keep().stream()
                  .filter(kept -> kept.signal().equals(bound.name()))
                  .findAny()
                  .map(
                      kept ->
                          Objects.equals(kept.min(), Labels.finite(bound.min()))
                                  && Objects.equals(kept.max(), Labels.finite(bound.max()))
                              ? kept.scale()
                              : Math.min(own, kept.scale()))
                  .orElse(own);
            })
        .toList();
  }

  private static String detail(Verdict verdict, Grade grade) {
    List<String> changes = verdict.changes(grade.trial());
    List<String> found = verdict.shortfalls(grade);
    if (found.isEmpty() && grade.responses().isEmpty()) {
      found =
          List.of(
              "the mean excess was %s of the band"
                  .formatted(
                      Numbers.percent(
                          grade.usage().bands().stream()
                              .mapToDouble(Usage.Kept::mean)
                              .max()
                              .orElse(0))));
    } else if (found.isEmpty()) {
      Grade.Response worst =
          Collections.max(grade.responses(), Comparator.comparingDouble(Grade.Response::error));
      found =
          List.of(
              "%s stayed within %s of its range"
                  .formatted(
                      verdict.campaign().problem().track().get(worst.signal()).name(),
                      Numbers.percent(worst.error())));
    }
    return String.join("; ", found)
        + (changes.isEmpty() ? "" : ", with " + String.join(", ", changes));
  }
}
