package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.OperationPart;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.tracking.RecordedPlant;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.Attainment;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.response.StepResponse;

/** What a finished run of a set-point controller prints. */
final class TrackingTable {
  private TrackingTable() {}

  static void print(PrintWriter out, Summary summary, TrackingPart part) {
    Summary.ControlPart control = requireNonNull(summary.control());
    out.printf(
        "Twin:       %s, with %s features of up to order %s, from %s samples%n",
        String.join(", ", part.twin().signals()),
        part.twin().featureCount(),
        part.twin().order(),
        part.twin().samples());
    TrackingPart.Recorded recorded = part.twin().recorded();
    if (recorded != null && recorded.responses() != null) {
      printResponses(out, recorded.responses());
    }
    out.printf(
        "Controller: predictive, every %s s over %s samples, packed for %s%n",
        Numbers.plain(summary.plant().step()),
        Numbers.plain(requireNonNull(part.settings().get("horizon"))),
        String.join(", ", control.platforms()));
    Platforms.explainMissing(control.platforms(), out);
    out.printf(
        "Trials:     offsets of %s%% of each command's range; %schanges in %s%n%n",
        Numbers.plain(100 * part.load()),
        part.loads() == null || part.loads().isEmpty()
            ? ""
            : "the loads " + String.join(", ", part.loads()) + "; ",
        part.varied().isEmpty()
            ? recorded == null ? "no parameter" : "the twin, among its ensemble"
            : part.varied().stream().map(TrackingPart.Varied::name).collect(joining(", ")));
    if (!part.track().isEmpty()) {
      printSetPoints(out, part);
    }
    if (part.operation() != null) {
      print(out, part.operation());
    }
    if (part.requirements() != null && !part.requirements().isEmpty()) {
      print(out, part.requirements());
    }
    if (part.service() != null && !part.service().upsets().isEmpty()) {
      print(out, part.service());
    }
    out.println(summary.verdict());
    part.advice().forEach(out::println);
    if (summary.baseline() != null) {
      print(out, summary.baseline());
    }
  }

  private static void printSetPoints(PrintWriter out, TrackingPart part) {
    row(
        out,
        "",
        part,
        t ->
            "%s %s to %s"
                .formatted(t.signal().name(), Numbers.plain(t.min()), Numbers.plain(t.max())));
    row(out, "set points met", part, t -> t.met() + " of " + t.setPoints());
    row(out, "overshoot (% of step), median / worst", part, t -> figures(t.overshoot(), 100));
    row(out, "settling time (s), median / worst", part, t -> figures(t.settlingTime(), 1, 3));
    row(out, "final error (% of range), median / worst", part, t -> figures(t.finalError(), 100));
    row(out, "moved by a jump (% of range), med. / worst", part, t -> figures(t.jump(), 100));
    out.println();
  }

  private static void print(PrintWriter out, OperationPart part) {
    String row = "%-42s %19s%n";
    out.printf(
        row, part.duty() ? "On the duty and its variations" : "Over the trials", "median / worst");
    if (part.cost() != null) {
      out.printf(
          row,
          "cost (mean of price times " + String.join(", ", part.minimise()) + ")",
          figures(part.cost(), 1));
    }
    for (OperationPart.InBand band : part.bands()) {
      out.printf(
          row, band.signal() + " beyond its band (% of the time)", figures(band.time(), 100));
      out.printf(row, "  mean excess (% of its width)", figures(band.excess(), 100));
      out.printf(row, "  largest excess (% of its width)", figures(band.peak(), 100));
    }
    for (OperationPart.Following one : part.following()) {
      out.printf(
          row, one.signal() + " on a profile, RMS error (% of range)", figures(one.rms(), 100));
      out.printf(row, "  largest error (% of range)", figures(one.peak(), 100));
    }
    part.switches()
        .forEach(
            (actuator, span) ->
                out.printf(row, "switches of " + actuator + " per hour", figures(span, 1)));
    out.println();
  }

  /** Each requirement beside its worst figure. */
  static void print(PrintWriter out, List<Attainment> requirements) {
    String row = "%-28s %12s %12s  %s%n";
    out.printf(row, "Requirement", "limit", "worst", "result");
    for (Attainment one : requirements) {
      DoubleFunction<String> shown =
          value ->
              switch (one.kind()) {
                case TOLERANCE -> Numbers.rounded(value, 3);
                case OVERSHOOT -> Numbers.rounded(100 * value, 3) + "%";
                case SETTLING -> Numbers.rounded(value, 3) + " s";
                case TRAVEL -> Numbers.rounded(value, 3) + "/s";
              };
      out.printf(
          row,
          one.kind().label() + " of " + one.variable(),
          shown.apply(one.limit()),
          one.worst() == null ? "not held" : shown.apply(one.worst()),
          (one.met() ? "met" : "NOT MET")
              + (one.basis() == Attainment.Basis.STATED
                  ? ""
                  : "; the limit is " + one.basis().label()));
    }
    out.println();
  }

  private static void print(PrintWriter out, Baseline baseline) {
    String row = "%-40s %12s %12s%n";
    out.printf("%n" + row, "In " + baseline.trials() + " of the trials", "controller", "baseline");
    BiConsumer<String, Function<Baseline.Figures, @Nullable Double>> figure =
        (label, of) -> {
          Double own = of.apply(baseline.controller());
          Double other = of.apply(baseline.pid());
          if (own != null && other != null) {
            double factor = label.contains("%") ? 100 : 1;
            out.printf(
                row, label, Numbers.rounded(factor * own, 3), Numbers.rounded(factor * other, 3));
          }
        };
    figure.accept("mean error (% of range)", side -> baseline.edge() == null ? side.error() : null);
    figure.accept("cost", Baseline.Figures::cost);
    figure.accept("beyond the band (% of the time)", Baseline.Figures::timeBeyond);
    figure.accept("switches per hour", Baseline.Figures::switches);
    baseline
        .controller()
        .travel()
        .forEach(
            (actuator, own) ->
                out.printf(
                    row,
                    "travel of " + actuator + " (per second)",
                    Numbers.rounded(own, 3),
                    Numbers.rounded(requireNonNull(baseline.pid().travel().get(actuator)), 3)));
    out.println(baseline.verdict());
    Pid.Edge edge = baseline.edge();
    if (edge != null) {
      out.printf(
          "It holds %s inside the %s edge, and starts %s s early%s.%n",
          Numbers.plain(edge.margin()),
          edge.upper() ? "upper" : "lower",
          Numbers.plain(edge.earlyStart()),
          edge.hysteresis() == null
              ? ""
              : ", with a hysteresis of " + Numbers.plain(edge.hysteresis()));
    }
    for (Pid.Loop loop :
        edge == null || edge.hysteresis() == null ? baseline.loops() : List.<Pid.Loop>of()) {
      out.printf(
          "PID from %s to %s: K %s, Ti %s s, Td %s s, filter %s s, b %s, Tt %s s%n",
          Stream.concat(
                  Stream.of(loop.signal(), loop.actuator()),
                  DoubleStream.of(
                          loop.gain(),
                          loop.integralTime(),
                          loop.derivativeTime(),
                          loop.filterTime(),
                          loop.setPointWeight(),
                          loop.trackingTime())
                      .mapToObj(Numbers::plain))
              .toArray());
    }
    out.println();
  }

  /** The same in short, where there is no run folder. */
  static void print(PrintWriter out, TrackingDesign design, MeasuredTwin twin, Verdict verdict) {
    int ensemble = twin.ensemble().size();
    printResponses(out, StepResponse.of(twin));
    out.printf(
        "Controller: predictive, every %s s over %s samples%n",
        Numbers.plain(design.step()), (int) design.tuning().get(Tuning.Setting.HORIZON));
    out.println(
        design.problem().actuators().stream()
            .map(
                a ->
                    "%s from %s to %s"
                        .formatted(
                            a.name(), Numbers.rounded(a.min(), 6), Numbers.rounded(a.max(), 6)))
            .collect(joining(", ", "Commands:   ", "")));
    out.println("Measures:   " + String.join(", ", design.problem().measured()));
    out.printf(
        "Trials:     on %s, with loads and noise%n%n",
        ensemble > 1 ? ensemble + " other twins of the ensemble" : "the twin itself");
    print(out, verdict.requirements());
    out.println(verdict.sentence());
    verdict.advice().forEach(out::println);
    out.printf("%s%n%n", RecordedPlant.NO_PLANT);
  }

  private static void printResponses(PrintWriter out, List<StepResponse> responses) {
    out.println(
        responses.stream()
            .map(StepResponse::sentence)
            .collect(joining(System.lineSeparator() + " ".repeat(12), "Learned:    ", "")));
  }

  private static void print(PrintWriter out, TrackingPart.InService service) {
    out.println(
        service.upsets().stream()
            .map(u -> "%s %s of %s".formatted(u.kind(), u.stood(), u.trials()))
            .collect(joining(", ", "Upsets stood: ", ".")));
    out.printf(
        "After %s s without a sound reading, the commands go to their safe values.%n%n",
        Numbers.plain(service.sensorTimeout()));
  }

  private static void row(
      PrintWriter out,
      String label,
      TrackingPart part,
      Function<TrackingPart.Tracked, String> cell) {
    out.printf("%-42s", label);
    part.track().forEach(tracked -> out.printf(" %19s", cell.apply(tracked)));
    out.println();
  }

  private static String figures(Outcomes.@Nullable Span span, double factor) {
    return figures(span, factor, 2);
  }

  private static String figures(Outcomes.@Nullable Span span, double factor, int digits) {
    return span == null
        ? "-"
        : Numbers.rounded(factor * span.median(), digits)
            + " / "
            + Numbers.rounded(factor * span.max(), digits);
  }
}
