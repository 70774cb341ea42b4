package org.ngrcfmi.app.transition;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ngrcfmi.app.run.Labels;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.Twin;

/** Puts what an experiment found into a {@link Summary}. */
final class Summariser {
  private final Experiment experiment;
  private final Scenario scenario;
  private final Labels labels;

  Summariser(Experiment experiment) {
    this.experiment = experiment;
    scenario = experiment.scenario();
    labels = new Labels(experiment.labels());
  }

  Stages.Findings findings(Outcomes controlled, Outcomes uncontrolled) {
    Summary.GoalPart goal = goal();
    return new Stages.Findings(
        controlled.fast() == controlled.trials(),
        verdict(goal, controlled, uncontrolled),
        controlled,
        uncontrolled,
        goal,
        control(),
        null,
        null);
  }

  private String verdict(Summary.GoalPart goal, Outcomes controlled, Outcomes uncontrolled) {
    if (goal.range() != null) {
      return "Under control, %s of %s sequences of %s requests reached every regime and met the objective%s; with plain switches, %s did%s."
          .formatted(
              controlled.fast(),
              controlled.trials(),
              scenario.trials().requests(),
              failures(controlled),
              uncontrolled.fast(),
              failures(uncontrolled));
    }
    String target =
        goal.plantRegime() == null
            ? "the set point"
            : "%s = %s (%s)"
                .formatted(
                    scenario.plant().parameter(), Numbers.plain(goal.to()), goal.plantRegime());
    return "Under control, %s of %s trials reached %s and met the objective%s; without it, %s did%s."
        .formatted(
            controlled.fast(),
            controlled.trials(),
            target,
            failures(controlled),
            uncontrolled.fast(),
            failures(uncontrolled));
  }

  private static String failures(Outcomes outcomes) {
    return outcomes.failed() == 0 ? "" : ", and " + outcomes.failed() + " failed";
  }

  Summary.PlantPart plant() {
    PlantSettings plant = scenario.plant();

    return new Summary.PlantPart(
        String.valueOf(scenario.plantFile().getFileName()),
        plant.step(),
        plant.signals().stream().map(labels::quantity).toList(),
        labels.quantity(plant.parameter()));
  }

  Summary.TwinPart twin(Twin twin) {
    return new Summary.TwinPart(
        experiment.recordings().runs().stream()
            .map(run -> run.inputs().get(0, 0))
            .distinct()
            .sorted()
            .toList(),
        twin.features(),
        twin.featureCount(),
        twin.ridge(),
        twin.selection().map(Selection::heldOutError).filter(Double::isFinite).orElse(null),
        twin.selection().map(Selection::reasons).orElse(List.of()));
  }

  private Summary.GoalPart goal() {
    ResolvedGoal resolved = experiment.resolved();
    Plan plan = experiment.plan();
    Goal goal = plan.goal();
    RegimeRange range = goal.range();
    return new Summary.GoalPart(
        goal.schedule().first(),
        goal.schedule().last(),
        resolved.window() == null ? null : resolved.window().describe(),
        goal.observe(),
        goal.objectives().stream().map(Objective::describe).toList(),
        goal.search().tolerance(),
        resolved.twinRegime(plan),
        goal.setPoint() != null ? null : experiment.target().behaviour().describe(),
        resolved.trust().trusted(),
        resolved.trust().reason(),
        range == null ? null : range.parts());
  }

  private Summary.ControlPart control() {
    ControllerDesign design = experiment.design();
    List<Double> scales = experiment.actuatorScales();
    boolean hasGain = design.hasGain();
    return new Summary.ControlPart(
        design.law().label(),
        design.reasons(),
        hasGain ? design.gain() : null,
        design.filtered(),
        scenario.control().sensors().stream()
            .map(sensor -> new Summary.SensorPart(sensor.signal(), sensor.noise()))
            .toList(),
        IntStream.range(0, scales.size())
            .mapToObj(j -> labels.actuator(design.actuators().get(j), scales.get(j)))
            .toList(),
        scenario.trials().order().name().toLowerCase(Locale.ROOT).replace('_', '-'),
        scenario.trials().outputDelay(),
        experiment.controller().platforms(),
        new Summary.Start(design.longestWait(), design.isUrgent()));
  }
}
