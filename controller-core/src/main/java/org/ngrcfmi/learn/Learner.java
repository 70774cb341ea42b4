package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  private Learner() {}

  /**
   * The best twin that the settings allow, with its {@link Twin#selection} and the evidence that
   * {@link Trust} needs. If even the best is poor, the selection says so and nothing is trusted.
   */
  public static Twin learn(Recordings data, TwinSettings settings) {
    var trainer = new Trainer(data);
    trainer.requireFeasible(Family.smallestMap(settings));
    var exam = new Examination(trainer);
    List<Integer> values = inputValues(data);
    // A curve through all but one of the values can still be checked against that one.
    int highestPower = Math.max(1, values.stream().min(Integer::compare).orElseThrow() - 2);
    boolean automatic = settings.equals(TwinSettings.AUTOMATIC);
    Search asked = Search.of(exam, settings, highestPower);
    Search free = automatic ? asked : Search.of(exam, TwinSettings.AUTOMATIC, highestPower);

    var stamina = new Stamina(exam);
    Candidate chosen =
        Economy.smallestLike(stamina.bestOf(asked.ranked()), asked.ranked(), exam, stamina);
    Twin twin =
        settings.ridge() == null
            ? chosen.twin()
            : trainer.train(chosen.features(), settings.ridge());
    List<Candidate> pool =
        Stream.concat(free.ranked().stream(), asked.ranked().stream())
            .distinct()
            .sorted(Comparator.comparingDouble(Search::cost))
            .toList();

    var selection =
        new Selection(
            chosen.error(),
            chosen.error() <= ADEQUATE,
            new Explanation(exam, settings, asked, chosen).sentences(stamina.bestOf(pool)));
    List<Evidence.Peer> peers = new Peers(trainer, stamina).from(pool, twin);
    return twin.with(new Evidence(selection, peers, starts(data, twin), values));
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
