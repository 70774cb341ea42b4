package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.tracking.TrackingPlant;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;

/** The trials of a stored set-point controller, with the changes that its run tried. */
@SuppressWarnings("deprecation")
final class TrackingChecks {
  private TrackingChecks() {}

  static List<Check> of(Retrial retrial, Workspace workspace, int[] numbers) throws IOException {
    StoredRun run = retrial.run();
    TrackingPlant plant = TrackingPlant.open(workspace, retrial.scenario(), run);
    // A controller of release 0.2.0 gets the trials that it was made for.
    Campaign campaign =
        plant
            .storedCampaign(run.summary())
            .withUpsets(requireNonNull(run.summary().tracking()).service() != null);
    workspace.progress().begin("Trials of the stored controller", numbers.length);
    List<Grade> grades =
        plant
            .testbed()
            .grade(
                run.file(RunFiles.CONTROLLER),
                requireNonNull(run.summary().tracking()).keep().stream()
                    .map(TrackingPart.Kept::scale)
                    .toList(),
                Arrays.stream(numbers).mapToObj(campaign::verdict).toList(),
                plant.trialValues(),
                grade -> workspace.progress().advance());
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

  private static String detail(Campaign campaign, Grade grade) {
    List<String> changes = new Verdict(campaign, List.of(grade)).changes(grade.trial());
    String plant = changes.isEmpty() ? "" : ", with " + String.join(", ", changes);
    if (grade.failure() != null) {
      return grade.failure() + plant;
    }
    if (!grade.stood()) {
      Grade.Response moved =
          Collections.max(grade.underUpset(), Comparator.comparingDouble(Grade.Response::bump));
      return "%s moved %s by %s%% of its range%s"
          .formatted(
              grade.upset().phrase(),
              campaign.problem().track().get(moved.signal()).name(),
              Numbers.rounded(100 * moved.bump(), 2),
              plant);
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
