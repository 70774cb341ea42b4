package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Labels;
import org.ngrcfmi.app.run.OperationPart;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.run.TrialRow;
import org.ngrcfmi.app.transition.trial.Share;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.response.StepResponse;

/** Puts a set-point controller and its verdict into a {@link Summary}. */
@SuppressWarnings("deprecation")
record TrackingSummariser(TrackingPlant source, TrackingProblem problem, Labels labels) {

  TrackingSummariser(TrackingPlant plant) {
    this(plant, plant.options().problem(), labels(plant));
  }

  static Labels labels(TrackingPlant plant) {
    TrackingProblem problem = plant.options().problem();
    return new Labels(
        plant
            .variables()
            .labels(
                Stream.concat(problem.signals().stream(), problem.inputNames().stream()).toList()));
  }

  Stages.Findings findings(
      TrackingDesigner.Result result,
      Verdict verdict,
      TwinCheck check,
      @Nullable Baseline baseline,
      LoopTest.@Nullable Finding loop,
      List<String> platforms) {
    return new Stages.Findings(
        verdict.passed(),
        verdict.sentence(),
        null,
        null,
        null,
        control(result.campaign().masters(), platforms),
        tracking(result, verdict, check, loop),
        baseline);
  }

  /** The first trial that failed, or else the one that has the slowest step. */
  static int example(Verdict verdict) {
    Comparator<Grade> worst =
        Comparator.comparingDouble(
            grade ->
                grade.passed()
                    ? requireNonNullElse(TrialRow.of(verdict, grade).settlingTime(), 0.0)
                    : Double.POSITIVE_INFINITY);
    return verdict.grades().indexOf(Collections.max(verdict.grades(), worst));
  }

  Summary.PlantPart plant(double step) {
    return new Summary.PlantPart(
        source.name(), step, problem.signals().stream().map(labels::quantity).toList(), null);
  }

  private Summary.ControlPart control(List<Trial.Master> masters, List<String> platforms) {
    return new Summary.ControlPart(
        "predictive",
        List.of(),
        null,
        true,
        problem.sensors().stream().map(s -> new Summary.SensorPart(s.signal(), s.noise())).toList(),
        problem.actuators().stream().map(a -> labels.actuator(a, a.max() - a.min())).toList(),
        masters.stream().map(Trial.Master::label).collect(joining(" and ")),
        masters.get(0).delayed() ? 1 : 0,
        platforms,
        null);
  }

  private TrackingPart tracking(
      TrackingDesigner.Result result,
      Verdict verdict,
      TwinCheck check,
      LoopTest.@Nullable Finding loop) {
    DrivenTwin twin = result.design().twin();
    Map<String, Double> settings = new LinkedHashMap<>();
    for (Tuning.Setting setting : Tuning.Setting.values()) {
      settings.put(setting.label(), result.design().tuning().get(setting));
    }
    if (!problem.bandsAlone()) {
      settings.remove(Tuning.Setting.STORAGE_VALUE.label());
    }
    MeasuredTwin measured = source.measured();
    int example = example(verdict);
    Grade shown = verdict.grades().get(example);
    List<TrackingPart.Varied> chosen =
        result.campaign().parameters().stream()
            .map(
                p ->
                    new TrackingPart.Varied(
                        p.name(), Double.parseDouble(Numbers.rounded(p.change(), 12))))
            .toList();
    int tried = result.campaign().tried(verdict.grades().size()).size();
    return new TrackingPart(
        verdict.grades().size(),
        verdict.passes(),
        Share.of(verdict.passes(), verdict.grades().size()),
        verdict.advice(),
        verdict.requirements(),
        IntStream.range(0, problem.track().size()).mapToObj(s -> tracked(s, verdict)).toList(),
        IntStream.range(0, problem.keep().size())
            .mapToObj(k -> kept(k, result.design().keepScales().get(k), verdict))
            .toList(),
        problem.disturbances().stream().map(d -> d.range().name()).toList(),
        problem.loads().stream().map(load -> load.range().name()).toList(),
        chosen.subList(0, tried),
        chosen.subList(tried, chosen.size()),
        Campaign.LOAD,
        result.campaign().conditions().subSteps(),
        settings,
        new TrackingPart.Learned(
            twin.signals(),
            twin.taps(),
            twin.inputTaps(),
            twin.features().size(),
            twin.order(),
            result.samples(),
            result.rounds(),
            check.errors(),
            TwinCheck.SEGMENT,
            measured == null
                ? null
                : new TrackingPart.Recorded(
                    measured.ensemble().size(),
                    measured.selection().reasons(),
                    StepResponse.of(measured))),
        new TrackingPart.Example(
            example,
            shown.label(),
            shown.trial().master().label(),
            verdict.changes(shown.trial()),
            shown.failure(),
            shown.upset() == Upset.NONE ? null : shown.upset().phrase()),
        service(result.design(), verdict),
        verdict.grades().stream().mapToInt(Grade::falseFaults).sum(),
        result.campaign().pace(),
        OperationPart.of(verdict),
        verdict.grades().stream().map(grade -> TrialRow.of(verdict, grade)).toList(),
        loop == null ? null : sensitivity(loop, twin.step()));
  }

  private static TrackingPart.Sensitivity sensitivity(LoopTest.Finding loop, double step) {
    return new TrackingPart.Sensitivity(
        loop.margins(),
        loop.level(),
        loop.frequencies().map(angle -> angle / (2 * Math.PI * step)).boxed().toList(),
        loop.magnitudes().boxed().toList());
  }

  private TrackingPart.InService service(TrackingDesign design, Verdict verdict) {
    return new TrackingPart.InService(
        problem.service().appliedInputs(),
        Double.isFinite(design.envelope().frozen()),
        Double.parseDouble(Numbers.rounded(design.sensorTimeout(), 12)),
        design.followed().stream()
            .map(
                band ->
                    new TrackingPart.Followed(
                        band.name(), Labels.finite(band.min()), Labels.finite(band.max())))
            .toList(),
        Arrays.stream(Upset.values())
            .filter(kind -> kind != Upset.NONE)
            .map(kind -> upset(kind, verdict))
            .filter(upset -> upset.trials() > 0)
            .toList());
  }

  private TrackingPart.Upset upset(Upset kind, Verdict verdict) {
    // A trial that failed earlier never came to its upset.
    List<Grade> met = verdict.grades().stream().filter(grade -> grade.upset() == kind).toList();
    List<Grade.Response> all = met.stream().flatMap(grade -> grade.underUpset().stream()).toList();
    return new TrackingPart.Upset(
        kind.label(),
        met.size(),
        (int)
            met.stream()
                .filter(
                    grade ->
                        grade.failure() == null
                            && grade.underUpset().stream()
                                .allMatch(r -> r.motion().stood() && !r.missed()))
                .count(),
        kind == Upset.NOISE_AND_DELAY ? null : worst(all, r -> r.motion().bump()),
        worst(all, r -> r.excused() ? 0 : r.finalError()),
        worst(all, r -> r.motion().largestMove()));
  }

  private static double worst(List<Grade.Response> all, ToDoubleFunction<Grade.Response> figure) {
    return all.stream().mapToDouble(figure).max().orElse(0);
  }

  private TrackingPart.Tracked tracked(int signal, Verdict verdict) {
    Band range = problem.track().get(signal);
    List<Grade.Response> all =
        verdict.grades().stream()
            .flatMap(g -> g.responses().stream().filter(r -> !g.isOnCourse(r)))
            .filter(r -> r.signal() == signal)
            .toList();
    return new TrackingPart.Tracked(
        labels.quantity(range.name()),
        range.min(),
        range.max(),
        verdict.grades().stream()
            .mapToInt(
                grade ->
                    (int)
                        grade.trial().holds().stream()
                            .filter(hold -> hold.course() == null)
                            .count())
            .sum(),
        (int) all.stream().filter(Grade.Response::met).count(),
        Outcomes.span(all, TrialRow.OVERSHOOT),
        Outcomes.span(all, TrialRow.SETTLING_TIME),
        Outcomes.span(all, TrialRow.FINAL_ERROR),
        Outcomes.span(
            IntStream.range(1, all.size())
                .filter(
                    i ->
                        all.get(i).hold() == Campaign.JUMP_HOLD
                            && all.get(i).met()
                            && all.get(i - 1).met())
                .mapToObj(all::get)
                .toList(),
            r -> r.motion().bump()),
        verdict
            .held(signal)
            .map(
                ends ->
                    new TrackingPart.PlantLimit(
                        ends.get(0),
                        ends.get(1),
                        (int) all.stream().filter(r -> r.reach() != null).count()))
            .orElse(null));
  }

  private TrackingPart.Kept kept(int bound, double scale, Verdict verdict) {
    Band band = problem.keep().get(bound);
    return new TrackingPart.Kept(
        band.name(),
        Labels.finite(band.min()),
        Labels.finite(band.max()),
        scale,
        verdict.grades().stream()
            .mapToDouble(
                grade ->
                    problem.bandsAlone()
                        ? grade.usage().bands().get(bound).peak()
                        : grade.excess().get(bound))
            .max()
            .orElse(0));
  }
}
