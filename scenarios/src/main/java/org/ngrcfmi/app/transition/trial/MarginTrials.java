package org.ngrcfmi.app.transition.trial;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.twin.Schedule;

/**
 * Finds a transition's margins, with {@code count} trials at each step. A changed plant may fail
 * before the controller is enabled. That says nothing of the controller, so it is measured apart.
 */
public record MarginTrials(TrialRunner runner, TrialSetup setup, int count) {
  /** The requests of a trial with a range: the goal's target and one other. */
  private static final int REQUESTS = 2;

  public Margins margins(List<Parameter> parameters) {
    return Margins.ofTransition(parameters, count, this::passes, this::waits);
  }

  /** A change of parameters that fails is tried again with the controller enabled at once. */
  private List<Boolean> passes(List<Change> changes) {
    TrialSetup brief = setup.shortened(REQUESTS);
    List<Boolean> passed = new ArrayList<>(runner.passes(brief, changes, count));
    List<Integer> failed =
        IntStream.range(0, changes.size())
            .filter(i -> !passed.get(i) && !changes.get(i).values().isEmpty())
            .boxed()
            .toList();
    if (!failed.isEmpty() && setup.warmUp().max() > 0) {
      Iterator<Boolean> again =
          runner
              .passes(brief.atOnce(), failed.stream().map(changes::get).toList(), count)
              .iterator();
      failed.forEach(i -> passed.set(i, again.next()));
    }
    return passed;
  }

  /** Whether the plant lasts through the longest warm-up by itself. */
  private List<Boolean> waits(List<Change> changes) {
    int steps = Math.max(1, (int) setup.warmUp().max());
    var resting =
        Map.of(
            setup.plant().settings().parameter(),
            Schedule.constant(setup.goal().schedule().first()));
    List<PlantRun> runs = new ArrayList<>();
    for (Change change : changes) {
      var draws = new Draws(setup.seed(), Draws.Purpose.TRIAL, 0);
      runs.add(new PlantRun(setup.start(draws, change), resting, steps, steps));
    }
    List<Boolean> lasted = new ArrayList<>();
    runner.run(setup.plant(), runs, result -> lasted.add(result.failure() == null));
    return lasted;
  }
}
