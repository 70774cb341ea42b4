package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.tracking.RecordedPlant;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.Verdict;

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
    out.printf(
        "Controller: predictive, every %s s over %s samples, packed for %s%n",
        Numbers.plain(summary.plant().step()),
        Numbers.plain(requireNonNull(part.settings().get("horizon"))),
        String.join(", ", control.platforms()));
    Platforms.explainMissing(control.platforms(), out);
    out.printf(
        "Trials:     loads of %s%% of each command's range; changes in %s%n%n",
        Numbers.plain(100 * part.load()),
        part.varied().isEmpty()
            ? part.twin().recorded() == null ? "no parameter" : "the twin, among its ensemble"
            : part.varied().stream().map(TrackingPart.Varied::name).collect(joining(", ")));
    row(
        out,
        "",
        part,
        t ->
            "%s %s to %s"
                .formatted(t.signal().name(), Numbers.plain(t.min()), Numbers.plain(t.max())));
    row(out, "set points met", part, t -> t.met() + " of " + t.setPoints());
    row(out, "overshoot (% of step), median / worst", part, t -> figures(t.overshoot(), 100));
    row(out, "settling time (s), median / worst", part, t -> figures(t.settlingTime(), 1));
    row(out, "final error (% of range), median / worst", part, t -> figures(t.finalError(), 100));
    out.println();
    if (part.service() != null) {
      print(out, part.service());
    }
    out.println(summary.verdict());
    part.advice().forEach(out::println);
  }

  /** The same in short, where there is no run folder. */
  static void print(PrintWriter out, TrackingDesign design, int ensemble, Verdict verdict) {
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
    out.println(verdict.sentence());
    verdict.advice().forEach(out::println);
    out.printf("%s%n%n", RecordedPlant.NO_PLANT);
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
    out.printf("%-40s", label);
    part.track().forEach(tracked -> out.printf(" %19s", cell.apply(tracked)));
    out.println();
  }

  private static String figures(Outcomes.@Nullable Span span, double factor) {
    return span == null
        ? "-"
        : Numbers.rounded(factor * span.median(), 2)
            + " / "
            + Numbers.rounded(factor * span.max(), 2);
  }
}
