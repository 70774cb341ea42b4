package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.app.transition.trial.TrialSetup;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.twin.Twin;

/** The trials of a stored transition. The target is what the recorded plant does there. */
final class TransitionChecks {
  private TransitionChecks() {}

  static List<Check> of(Retrial retrial, Workspace workspace, int[] numbers) throws IOException {
    StoredRun run = retrial.run();
    Scenario scenario = retrial.scenario().validated();
    Plan plan = Plan.read(run.file(RunFiles.PLAN));
    List<Spread> usual = Twin.read(run.file(RunFiles.TWIN)).coverage().signals();
    Experiment tried = Experiment.of(workspace, scenario);
    tried.startWorkers();
    Summary.ControlPart control = requireNonNull(run.summary().control());
    // A summary of release 0.1.0 says nothing of the start. No wait is longer than a route's lead.
    Summary.Start start =
        requireNonNullElse(
            control.start(),
            new Summary.Start(
                plan.routes().stream().mapToInt(Route::switchRow).max().orElseThrow(), false));
    Experiment recorded = Experiment.of(workspace, run.scenario());
    var setup =
        new TrialSetup(
            tried.plant(),
            start.urgent() ? scenario.trialsAtOnce() : scenario.trials(),
            scenario.seed(),
            plan.goal(),
            recorded.target(plan.goal(), usual).runs(),
            usual,
            tried.isSwitchable(),
            recorded.sequences(plan.goal(), usual, scenario.trials(), start.longestWait()),
            new TrialSetup.Controller(
                run.file(RunFiles.CONTROLLER).toString(),
                scenario.control().sensors(),
                control.actuators().stream()
                    .map(a -> Actuator.unlimited(a.input().name(), a.neutral()))
                    .toList(),
                List.of(),
                start.longestWait()));

    workspace.progress().begin("Trials of the stored controller", numbers.length);
    return tried.runner().trials(setup, numbers, null, workspace.progress()::advance).stream()
        .map(
            result ->
                new Check(
                    result.trial(),
                    result.verdict() == TrialResult.Verdict.FAST,
                    result.verdict().label(),
                    detail(result),
                    null))
        .toList();
  }

  private static String detail(TrialResult result) {
    String fault = result.faulted() ? "; the controller reported a fault" : "";
    TrialResult.Figures figures = result.figures();
    if (figures == null) {
      return requireNonNullElse(result.failure(), "the transition did not begin in time") + fault;
    }
    String settled =
        result.verdict() == TrialResult.Verdict.MISSED
            ? "never settled"
            : "settled in " + Numbers.rounded(figures.settlingTime(), 4) + " s";
    return settled
        + ", and held at a distance of "
        + Numbers.rounded(figures.holdDistance(), 3)
        + fault;
  }
}
