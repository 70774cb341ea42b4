package org.ngrcfmi.learn.internal.identify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.response.StepResponse;

/**
 * Searches for a driven plant's twin, and gathers the winner, its rivals and the evidence. Twins
 * are fitted by their free runs. Where feedback may bias that, or loads spoil it, they are fitted
 * by their innovations instead.
 */
public final class Identification {
  /** A twin that errs by this many deviations is hardly better than the signals' means. */
  static final double HOPELESS = 0.8;

  /** Where no twin lasts through a fold, twins are judged by runs of this many steps. */
  static final int SHORT_REACH = 20;

  /** Neither a controller nor luck with a load lets a twin beat the linear one by this factor. */
  private static final double NONLINEAR = 2;

  /** If free runs err by more deviations than this, a load may decide which of them wins. */
  private static final double LOADED = 0.2;

  /** The gain error that tuning allows for, and one that leaves little but the gain's sign. */
  private static final double SLIGHT_BIAS = 0.2;

  private static final double GRAVE_BIAS = 0.6;

  /**
   * Single steps say less of a nonlinear plant than free runs do. So a twin of innovations replaces
   * a nonlinear one only if its predictions err less than those runs by this factor.
   */
  private static final double CLEARER = 1.5;

  private final Feedback feedback;
  private final Records records;

  private Identification(Recordings data) {
    records = new Records(StepTest.withRest(data));
    feedback = Feedback.of(records);
  }

  public static MeasuredTwin of(Recordings data) {
    return new Identification(data).twin();
  }

  public static MeasuredTwin.Fit linear(Recordings data) {
    var records = new Records(StepTest.withRest(data));
    return WeightedEnsemble.alone(new StructureSearch(records, Step.WHOLE).linear().get(0))
        .finish();
  }

  private MeasuredTwin twin() {
    List<CandidateModel> ranked = byFreeRuns();
    WeightedEnsemble best = WeightedEnsemble.of(ranked);
    WeightedEnsemble causal =
        best.leader().structure().feedThrough()
            ? WeightedEnsemble.of(
                ranked.stream().filter(c -> !c.structure().feedThrough()).toList())
            : best;
    WeightedEnsemble linear =
        WeightedEnsemble.alone(
            ranked.stream().filter(CandidateModel::isLinear).findFirst().orElseThrow());
    Map<WeightedEnsemble, MeasuredTwin.Fit> fits =
        Stream.of(best, causal, linear).distinct().toList().parallelStream()
            .collect(Collectors.toMap(c -> c, WeightedEnsemble::finish));
    var diagnosis = new Diagnosis(records, best, requireNonNull(fits.get(best)).twin());
    boolean aboutLinear = linear.heldOut().error() < NONLINEAR * best.heldOut().error();
    Map<String, String> objections = feedback.objections(aboutLinear);

    double error = diagnosis.beyondNoise(best.heldOut().pooled());
    boolean biased = feedback.bias(error) > SLIGHT_BIAS;
    boolean loaded = !diagnosis.isAdequate() || (aboutLinear && error > LOADED);
    boolean mendable = !feedback.isAllThereIs() && !feedback.isMirrored() && !records.indivisible;
    if (mendable && (biased || loaded)) {
      MeasuredTwin observed = byInnovations(requireNonNull(fits.get(linear)), objections);
      boolean usable = !aboutLinear && diagnosis.isAdequate() && feedback.bias(error) < GRAVE_BIAS;
      boolean clearer = CLEARER * observed.selection().heldOutError() < best.heldOut().error();
      boolean sound = observed.selection().adequate();
      if (usable ? sound && clearer : sound || (biased && (clearer || diagnosis.isAdequate()))) {
        return observed;
      }
    }
    MeasuredTwin.Fit own = requireNonNull(fits.get(causal));
    return new MeasuredTwin(
        own,
        best.equals(causal) ? null : fits.get(best),
        fits.get(linear),
        causal.ensemble(),
        records.signals,
        records.inputs,
        start(),
        diagnosis.noise(),
        best.heldOut().pooled(),
        withFeedback(diagnosis.selection(causal, linear), objections),
        objections,
        Disturbed.runs(records, own.twin(), best.heldOut()));
  }

  private List<CandidateModel> byFreeRuns() {
    var search = new StructureSearch(records, Step.WHOLE);
    if (feedback.isAllThereIs()) {
      return search.linear();
    }
    List<CandidateModel> ranked = search.run();
    // Under feedback, short runs are more biased than long ones.
    if (ranked.get(0).error() > HOPELESS && !feedback.isPresent()) {
      List<CandidateModel> brief = new StructureSearch(records, SHORT_REACH).run();
      return brief.get(0).error() < ranked.get(0).error() / 2 ? brief : ranked;
    }
    return ranked;
  }

  private MeasuredTwin byInnovations(MeasuredTwin.Fit linear, Map<String, String> objections) {
    List<CandidateModel> ranked =
        HorizonError.sound(new StructureSearch(records, Step.OBSERVED).run(), feedback);
    CandidateModel leader = ranked.get(0);
    var chosen =
        new WeightedEnsemble(
            List.of(leader), HeldOut.of(leader.dictionary, leader.twins(), Step.WHOLE));
    MeasuredTwin.Fit fit = chosen.finish();
    List<DrivenTwin> ensemble =
        Stream.concat(leader.twins().stream(), WeightedEnsemble.rivals(ranked).stream()).toList();
    var diagnosis = new Diagnosis(records, chosen, fit.twin());
    List<StepResponse> responses =
        StepResponse.of(fit.twin(), ensemble, records.signals, records.inputs);
    return new MeasuredTwin(
        fit,
        null,
        linear,
        ensemble,
        records.signals,
        records.inputs,
        start(),
        diagnosis.noise(),
        chosen.heldOut().pooled(),
        withFeedback(
            diagnosis.selection(HorizonError.of(leader, feedback), responses, feedback),
            objections),
        objections,
        Disturbed.runs(records, fit.twin(), chosen.heldOut()));
  }

  /** A twin is unsound if it may be one of a controller, however well it predicts. */
  private Selection withFeedback(Selection own, Map<String, String> objections) {
    List<String> reasons = new ArrayList<>(own.reasons());
    boolean unsound = !objections.isEmpty() && (feedback.isPresent() || feedback.isMirrored());
    if (unsound) {
      reasons.add("The twin is unsound.");
    }
    reasons.addAll(objections.values());
    return new Selection(own.heldOutError(), own.adequate() && !unsound, reasons);
  }

  private List<Double> start() {
    return Arrays.stream(records.data.runs().get(0).signals().row(0)).boxed().toList();
  }
}
