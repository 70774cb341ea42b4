package org.ngrcfmi.learn;

import static org.ngrcfmi.learn.TwinSettings.AUTOMATIC;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.learn.internal.fit.OutputErrorFit;
import org.ngrcfmi.learn.internal.select.Candidate;
import org.ngrcfmi.learn.internal.select.Explanation;
import org.ngrcfmi.learn.internal.select.Family;
import org.ngrcfmi.learn.internal.select.LongRunStability;
import org.ngrcfmi.learn.internal.select.Parsimony;
import org.ngrcfmi.learn.internal.select.Search;
import org.ngrcfmi.learn.internal.trust.Ensemble;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Evidence;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;

/** Learns a twin from recordings, choosing whatever the settings leave open. */
public final class Learner {
  private static final int MAX_COUNTED_VALUES = 100;
  private static final int MAX_STARTS = 8;

  private final Trainer trainer;
  private final TwinSettings settings;
  private final CrossValidation validation;
  private final LongRunStability stability;
  private final List<Integer> values;
  private final int highestPower;

  private Learner(Recordings data, TwinSettings settings) {
    this.settings = settings;
    trainer = new Trainer(data);
    trainer.requireFeasible(Family.smallestMap(settings));
    validation = new CrossValidation(trainer);
    stability = new LongRunStability(validation);
    values = inputValues(data);
    // A curve through all but one of the values can still be checked against that one.
    highestPower = Math.max(1, values.stream().min(Integer::compare).orElseThrow() - 2);
  }

  /**
   * The best twin that the settings allow, with its {@link Twin#selection} and the evidence that
   * {@link Trust} needs. If even the best is poor, the selection says so and nothing is trusted.
   */
  public static Twin learn(Recordings data, TwinSettings settings) {
    return new Learner(data, settings).learn();
  }

  private Twin learn() {
    Search begun = Search.begin(validation, settings, highestPower);
    if (begun.ranked().isEmpty()) {
      throw new InvalidInputException(
          "too few samples for these taps; record longer runs, or lower the taps or their spacing");
    }
    Candidate leader = stability.bestOf(begun.ranked());
    return new OutputErrorFit(validation, settings, highestPower)
        .of(leader.twin())
        .map(result -> refined(result, begun, leader))
        .orElseGet(() -> selected(begun.finish(validation, settings, highestPower)));
  }

  private Twin refined(OutputErrorFit.Result result, Search search, Candidate start) {
    List<String> reasons = new Explanation(validation, settings, search, start).sentences(result);
    return withEvidence(
        result.twin(),
        new Selection(start.error(), true, reasons),
        new Ensemble(validation, stability).from(result));
  }

  private Twin selected(Search asked) {
    Candidate chosen =
        Parsimony.smallestLike(
            stability.bestOf(asked.ranked()), asked.ranked(), validation, stability);
    Twin twin =
        settings.ridge() == null
            ? chosen.twin()
            : trainer.train(chosen.features(), settings.ridge());
    List<Candidate> pool = new ArrayList<>(asked.ranked());
    // The ensemble has the best twins there are, whatever the settings allow.
    if (!settings.equals(AUTOMATIC)) {
      pool.addAll(
          Search.begin(validation, AUTOMATIC, highestPower)
              .finish(validation, AUTOMATIC, highestPower)
              .ranked());
      pool.sort(Search.RANKING);
    }
    List<String> reasons =
        new Explanation(validation, settings, asked, chosen).sentences(stability.bestOf(pool));
    return withEvidence(
        twin,
        new Selection(chosen.error(), chosen.error() <= Search.ADEQUATE, reasons),
        new Ensemble(validation, stability).from(pool, twin));
  }

  private Twin withEvidence(Twin twin, Selection selection, List<Evidence.Peer> members) {
    return twin.with(new Evidence(selection, members, starts(trainer.data(), twin), values));
  }

  private static List<Integer> inputValues(Recordings data) {
    return IntStream.range(0, data.inputs().size())
        .mapToObj(
            input ->
                data.runs().stream()
                    .flatMapToDouble(run -> Arrays.stream(run.inputs().column(input)))
                    .distinct()
                    .limit(MAX_COUNTED_VALUES)
                    .count())
        .map(Math::toIntExact)
        .toList();
  }

  private static List<Coverage.Anchor> starts(Recordings data, Twin twin) {
    int length = twin.features().historyLength();
    List<Run> runs = data.runs().stream().filter(run -> run.samples() >= length).toList();
    List<Coverage.Anchor> starts = new ArrayList<>();
    int count = Math.min(MAX_STARTS, runs.size());
    for (int i = 0; i < count; i++) {
      Run run = runs.get(i * runs.size() / count);
      List<Double> inputs = Arrays.stream(run.inputs().row(0)).boxed().toList();
      starts.add(new Coverage.Anchor(inputs, run.signals().slice(0, length)));
    }
    return starts;
  }
}
