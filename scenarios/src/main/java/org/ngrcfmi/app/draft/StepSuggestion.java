package org.ngrcfmi.app.draft;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.trial.PlantRun;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Schedule;

/** Suggests a transition's step from how the plant moves by itself, at ever longer steps. */
public final class StepSuggestion {
  /**
   * Each step is ten times the last, so a swing that one run misses takes 40 samples in the next.
   */
  private static final int SAMPLES = 400;

  /** Fifty samples to an oscillation, which has two swings. */
  private static final int PER_SWING = 25;

  /**
   * The steps are powers of ten, from power electronics to buildings. Their number bounds the work.
   */
  private static final int SHORTEST = -8;

  private static final int LONGEST = 3;

  private StepSuggestion() {}

  /**
   * Nothing if the plant cannot run here, or never turns or comes to rest.
   *
   * @param scenario a draft; its plant runs at the first training value, and then at the last
   */
  public static Optional<Double> step(Workspace workspace, Scenario scenario) throws IOException {
    for (int power = SHORTEST; power <= LONGEST; power++) {
      double step = Double.parseDouble("1e" + power);
      Series rows;
      try {
        rows = response(workspace, scenario.set("the draft", step, "plant", "step"), step);
      } catch (InvalidInputException | InvalidModelException cannotRun) {
        return Optional.empty();
      }
      int fastest =
          IntStream.range(0, rows.columns()).map(c -> swing(rows.column(c))).min().orElse(SAMPLES);
      if (fastest < SAMPLES) {
        return Optional.of(Double.valueOf(Numbers.rounded(step * fastest / PER_SWING, 1)));
      }
    }
    return Optional.empty();
  }

  private static Series response(Workspace workspace, Scenario scenario, double step)
      throws IOException {
    Experiment experiment = Experiment.of(workspace, scenario);
    String parameter = scenario.plant().parameter();
    double from = scenario.goal().from();
    List<Map<String, Double>> values = scenario.training().values();
    double to = requireNonNull(values.get(values.size() - 1).get(parameter));
    var schedule =
        new Schedule(
            List.of(
                new Schedule.Point(0, experiment.isSwitchable() ? from : to),
                new Schedule.Point(step, to)));
    var run = new PlantRun(Map.of(), Map.of(parameter, schedule), SAMPLES, 2);
    return experiment.runner().run(experiment.plant(), run).signals();
  }

  /** The samples between a signal's turns, or until it has come to rest; else {@link #SAMPLES}. */
  private static int swing(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    double width = all.getMax() - all.getMin();
    if (values.length < 10 || !(width > 1e-9 * Math.max(-all.getMin(), all.getMax()))) {
      return SAMPLES;
    }
    List<Integer> turns = new ArrayList<>();
    int extreme = 0;
    double direction = 0;
    int moving = 0;
    for (int i = 1; i < values.length; i++) {
      double change = values[i] - values[extreme];
      if (change * direction > 0 || Math.abs(change) > width / 20) {
        if (change * direction < 0) {
          turns.add(extreme);
        }
        direction = Math.signum(change);
        extreme = i;
      }
      moving = Math.abs(values[i] - values[values.length - 1]) > width / 20 ? i : moving;
    }
    if (turns.size() > 1) {
      return (turns.get(turns.size() - 1) - turns.get(0)) / (turns.size() - 1);
    }
    return moving < values.length / 2 ? moving + 1 : SAMPLES;
  }
}
