package org.ngrcfmi.learn;

import static org.ngrcfmi.learn.TwinSettings.AUTOMATIC;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Evidence;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;

/** Learns a twin from recordings, choosing whatever the settings leave open. */
public final class Learner {
  /** The largest held-out error of a twin that is of use. */
  static final double ADEQUATE = 0.2;

  private static final int MAX_COUNTED_VALUES = 100;
  private static final int MAX_STARTS = 8;

  private final Trainer trainer;
  private final TwinSettings settings;
  private final Examination exam;
  private final Stamina stamina;
  private final List<Integer> values;
  private final int highestPower;

  private Learner(Recordings data, TwinSettings settings) {
    this.settings = settings;
    trainer = new Trainer(data);
    trainer.requireFeasible(Family.smallestMap(settings));
    exam = new Examination(trainer);
    stamina = new Stamina(exam);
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
    Search begun = Search.begin(exam, settings, highestPower);
    if (begun.ranked().isEmpty()) {
      throw new InvalidInputException(
          "too few samples for these taps; record longer runs, or lower the taps or their spacing");
    }
    Candidate leader = stamina.bestOf(begun.ranked());
    return new Refinement(exam, settings, highestPower)
        .of(leader.twin())
        .map(result -> refined(result, begun, leader))
        .orElseGet(() -> selected(begun.finish(exam, settings, highestPower)));
  }

  private Twin refined(Refinement.Result result, Search search, Candidate start) {
    List<String> reasons = new Explanation(exam, settings, search, start).sentences(result);
    return withEvidence(
        result.twin(),
        new Selection(start.error(), true, reasons),
        new Peers(exam, stamina).from(result));
  }

  private Twin selected(Search asked) {
    Candidate chosen =
        Economy.smallestLike(stamina.bestOf(asked.ranked()), asked.ranked(), exam, stamina);
    Twin twin =
        settings.ridge() == null
            ? chosen.twin()
            : trainer.train(chosen.features(), settings.ridge());
    List<Candidate> pool = new ArrayList<>(asked.ranked());
    // Peers are the best twins there are, whatever the settings allow.
    if (!settings.equals(AUTOMATIC)) {
      pool.addAll(
          Search.begin(exam, AUTOMATIC, highestPower)
              .finish(exam, AUTOMATIC, highestPower)
              .ranked());
      pool.sort(Comparator.comparingDouble(Search::cost));
    }
    List<String> reasons =
        new Explanation(exam, settings, asked, chosen).sentences(stamina.bestOf(pool));
    return withEvidence(
        twin,
        new Selection(chosen.error(), chosen.error() <= ADEQUATE, reasons),
        new Peers(exam, stamina).from(pool, twin));
  }

  private Twin withEvidence(Twin twin, Selection selection, List<Evidence.Peer> peers) {
    return twin.with(new Evidence(selection, peers, starts(trainer.data(), twin), values));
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
