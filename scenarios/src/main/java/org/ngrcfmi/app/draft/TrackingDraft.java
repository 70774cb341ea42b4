package org.ngrcfmi.app.draft;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.Fmu;

/** A commented scenario for a set-point controller, from a plant's model description alone. */
public final class TrackingDraft {
  private static final String TEMPLATE =
      """
      # A set-point controller for %s. It runs as it is. 'ngrc schema' lists every key.
      version: 2
      plant:
        fmu: %s
      %s  # Seconds between samples. Left out, it is found from the plant's step responses.
        # step:
        # What the twin may use. It is best if these are all of the plant's states.
      %s  # What the controller commands. Add 'rate' for the fastest change per second,
        # and 'travel' for the most that it may move per second on average.
        # Which command is safe when the sensors have failed? Add it to each, as 'safe'.
        # Without it, that is the command at which the plant starts.
        actuators:
      %s  # Inputs that are measured but not commanded, each with its min and max:
      %s  # Inputs that vary and are not measured, each with its min and max:
      %s  # The deviation of each sensor's noise:
        # noise: {%s: 0.01}
        # Where the plant counts as failed, each signal with 'below' or 'above':
        # fails-when:
      goal:
        # The range of each set point. Add what you require of it: 'tolerance' in its unit,
        # 'overshoot' as a share of the step, and 'settling' in seconds.
        track:
      %s  # Soft bounds on signals, each with its min or max:
        # keep:
      control:
        # Inputs applied_<actuator> tell the controller what really acts on the plant,
        # so that manual mode and outside limiters cause no bump. Your host must connect them.
        applied-inputs: true
        # Seconds without a sound reading until the commands go to 'safe'. Left out, design chooses.
        # sensor-timeout:
      trials:
        count: 50
        # The parameters that trials change by up to 10%%. Left out, the model's own physical ones.
        # vary: [%s]
      """;

  private final Fmu fmu;
  private final TrackingOptions options;

  public TrackingDraft(Fmu fmu, TrackingOptions options) {
    this.fmu = fmu;
    this.options = options;
  }

  /** The scenario as a file that finds its plant at {@code plantFile}, followed by {@code more}. */
  public String yaml(String plantFile, String more) {
    TrackingProblem problem = options.problem();
    int commanded = problem.actuators().size();
    return TEMPLATE.formatted(
        Draft.comment(fmu.description().modelName()),
        Scenario.quoted(plantFile),
        more,
        Draft.list("signals", problem.signals().stream().map(fmu::variable).toList()),
        ranges(problem.inputs().subList(0, commanded)),
        problem.disturbances().isEmpty()
            ? "  # disturbances:\n"
            : "  disturbances:\n"
                + ranges(problem.inputs().subList(commanded, problem.inputs().size())),
        problem.loads().isEmpty()
            ? "  # loads:\n"
            : "  loads:\n"
                + ranges(problem.loads().stream().map(TrackingProblem.Load::range).toList()),
        Scenario.quoted(problem.track().get(0).name()),
        ranges(problem.track()),
        options.settings().parameters().stream()
            .limit(8)
            .map(p -> Scenario.quoted(p.name()))
            .collect(joining(", ")));
  }

  private String ranges(List<Band> ranges) {
    return ranges.stream()
        .map(
            range ->
                "    %s: {min: %s, max: %s}%s\n"
                    .formatted(
                        Scenario.quoted(range.name()),
                        Numbers.plain(range.min()),
                        Numbers.plain(range.max()),
                        Draft.about(fmu.variable(range.name()))))
        .collect(joining());
  }
}
