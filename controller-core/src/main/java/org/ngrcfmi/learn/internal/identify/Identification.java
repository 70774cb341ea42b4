package org.ngrcfmi.learn.internal.identify;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.MeasuredTwin;

/** Searches for a driven plant's twin, and gathers the winner, its rivals and the evidence. */
public final class Identification {
  /** A twin that errs by this many deviations is hardly better than the signals' means. */
  static final double HOPELESS = 0.8;

  /** Where no twin lasts through a fold, twins are judged by runs of this many steps. */
  static final int SHORT_REACH = 20;

  private Identification() {}

  public static MeasuredTwin of(Recordings data) {
    var records = new Records(data);
    List<CandidateModel> ranked = new StructureSearch(records, Step.WHOLE).run();
    if (ranked.get(0).error() > HOPELESS) {
      List<CandidateModel> brief = new StructureSearch(records, SHORT_REACH).run();
      ranked = brief.get(0).error() < ranked.get(0).error() / 2 ? brief : ranked;
    }
    WeightedEnsemble best = WeightedEnsemble.of(ranked);
    WeightedEnsemble causal =
        best.leader().structure().feedThrough()
            ? WeightedEnsemble.of(
                ranked.stream().filter(c -> !c.structure().feedThrough()).toList())
            : best;
    WeightedEnsemble linear =
        alone(ranked.stream().filter(CandidateModel::isLinear).findFirst().orElseThrow());
    Map<WeightedEnsemble, MeasuredTwin.Fit> fits =
        Stream.of(best, causal, linear).distinct().toList().parallelStream()
            .collect(Collectors.toMap(c -> c, WeightedEnsemble::finish));
    List<Double> errors = best.heldOut().pooled();
    List<Double> noise =
        IntStream.range(0, errors.size())
            .mapToObj(s -> Math.min(errors.get(s), records.noise.get(s)))
            .toList();
    return new MeasuredTwin(
        requireNonNull(fits.get(causal)),
        best.equals(causal) ? null : fits.get(best),
        fits.get(linear),
        causal.ensemble(),
        records.signals,
        records.inputs,
        Arrays.stream(data.runs().get(0).signals().row(0)).boxed().toList(),
        noise,
        errors,
        new Diagnosis(records, best, requireNonNull(fits.get(best)).twin(), noise)
            .selection(causal, linear));
  }

  public static MeasuredTwin.Fit linear(Recordings data) {
    return alone(new StructureSearch(new Records(data), Step.WHOLE).linear().get(0)).finish();
  }

  private static WeightedEnsemble alone(CandidateModel candidate) {
    return new WeightedEnsemble(List.of(candidate), candidate.heldOut);
  }
}
