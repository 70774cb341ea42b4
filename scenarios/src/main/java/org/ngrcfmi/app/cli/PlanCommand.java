package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.scenario.GoalSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.transition.ResolvedGoal;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.Candidate;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description = "Chooses, on the twin, a transition that meets an objective.",
    footer = {
      "",
      "Examples:",
      "  ngrc plan twin.json --from 2.9894 --to 2.989788 --out plan.json",
      "  ngrc plan twin.json --from 2.9894 --to 'the periodic window nearest to collapse'",
      "  ngrc plan twin.json --scenario plant.yaml"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PlanCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "TWIN", description = "A twin from 'train' or 'run'.")
  Path twinFile;

  @Option(names = "--from", paramLabel = "A", description = "The parameter's initial value.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "B",
      description = "Its target, as the key goal.to takes it.")
  @Nullable String to;

  @Option(names = "--ramp", paramLabel = "S", description = "Seconds that it takes. Default: 0.")
  @Nullable String ramp;

  @Option(
      names = "--within",
      paramLabel = "S",
      description = "The longest settling time. Default: 250 steps after the ramp.")
  @Nullable String within;

  @Option(
      names = "--observe",
      paramLabel = "SIGNAL",
      description = "The signal whose maxima name the regime. Default: the last.")
  @Nullable String observe;

  @Option(names = "--allow-untrusted", description = "Plans even where the twin is not trusted.")
  boolean allowUntrusted;

  @Mixin DesignOptions design;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("plan.json");

  @Option(names = "--force", description = "Replaces that file.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    Twin twin = Twin.read(twinFile);
    OutputFolder.requireReplaceable(out, force, design.inputs(twinFile));
    Scenario scenario = withFlags(design.scenario(twin));
    GoalSettings goal = scenario.goal();
    try (var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      ResolvedGoal resolved =
          ResolvedGoal.of(twin, goal, scenario.plant().inputs(), scenario.control());
      var equipment =
          design.equipment(scenario, twin, resolved.goal().restingInputs(twin), progress);
      Plan plan = resolved.plan(twin, equipment.settings(), goal.allowUntrusted());
      if (!resolved.trust().trusted()) {
        progress.warn(resolved.distrust(twin));
      }
      plan.write(out);
      describe(resolved, plan);
    }
    return 0;
  }

  private Scenario withFlags(Scenario scenario) {
    if (!scenario.at("goal").isPresent() && (from == null || to == null)) {
      throw new InvalidInputException("give --from and --to, or a --scenario with a goal");
    }
    Scenario result = set(scenario, "goal.from", "--from", from);
    result =
        result.given("--allow-untrusted", allowUntrusted ? true : null, "goal", "allow-untrusted");
    result = set(result, "goal.to", "--to", to);
    result = set(result, "goal.ramp", "--ramp", ramp);
    result = set(result, "goal.objective.fastest-settling.within", "--within", within);
    return result.given("--observe", observe, "goal", "observe");
  }

  private static Scenario set(Scenario scenario, String key, String flag, @Nullable String value) {
    return value == null ? scenario : scenario.with(key + "=" + value, flag);
  }

  private void describe(ResolvedGoal resolved, Plan plan) {
    PrintWriter results = spec.commandLine().getOut();
    RegimeRange range = plan.goal().range();
    if (range != null) {
      range
          .parts()
          .forEach(
              part -> results.println(part.window().describe() + ": " + part.status().label()));
      results.println("The controller will choose its own transitions. Wrote " + out);
      return;
    }
    if (resolved.window() != null) {
      results.println("The twin shows " + resolved.window().describe() + ".");
    }
    results.printf(
        "At %s = %s the twin predicts %s (%s).%n",
        plan.parameter(),
        Numbers.plain(plan.goal().schedule().last()),
        new Behaviour(plan.regime(), plan.period(), List.of()).describe(),
        resolved.trust().trusted() ? "trusted" : "not trusted");
    for (Candidate candidate : plan.candidates()) {
      if (candidate.verdict() == Candidate.Verdict.CHOSEN) {
        results.printf(
            "From initial orbit %s, the chosen moment of switching has a %s of %s.%n",
            candidate.orbit() + 1,
            plan.goal().objectives().get(0).quantity(),
            Numbers.rounded(candidate.measures().get(0), 4));
      }
    }
    results.println("Tried " + plan.candidates().size() + " candidates, and wrote " + out);
  }
}
