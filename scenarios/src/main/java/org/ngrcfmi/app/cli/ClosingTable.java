package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.transition.trial.Share;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.RegimeRange;

/** What a finished run prints: controlled against uncontrolled, and the verdict. */
final class ClosingTable {
  private static final int SHOWN_PARTS = 3;

  private final PrintWriter out;
  private final Outcomes controlled;
  private final Outcomes uncontrolled;

  private ClosingTable(PrintWriter out, Summary summary) {
    this.out = out;
    controlled = requireNonNull(summary.controlled());
    uncontrolled = requireNonNull(summary.uncontrolled());
  }

  static void print(PrintWriter out, Summary summary) {
    Summary.GoalPart goal = requireNonNull(summary.goal());
    Summary.ControlPart control = requireNonNull(summary.control());
    String parameter = requireNonNull(summary.plant().parameter()).name();
    if (goal.range() != null) {
      range(out, parameter, goal.range());
    } else {
      out.printf(
          "Goal:       %s from %s to %s, where the twin predicts %s (%s)%n",
          parameter,
          Numbers.plain(goal.from()),
          Numbers.plain(goal.to()),
          goal.plantRegime() == null ? "the set point" : goal.twinRegime(),
          goal.trusted() ? "trusted" : "not trusted");
    }
    if (goal.window() != null) {
      out.println("Window:     " + goal.window());
    }
    out.println("Objective:  " + String.join("; ", goal.objectives()));
    out.printf(
        "Controller: %s%s, packed for %s%n",
        control.law() + (control.law().equals(Law.SWITCH.label()) ? " (open loop)" : ""),
        control.filtered() ? " with a state estimator" : "",
        String.join(", ", control.platforms()));
    Platforms.explainMissing(control.platforms(), out);
    out.println();
    new ClosingTable(out, summary).rows(goal.observe());
    out.println();
    out.println(summary.verdict());
  }

  private static void range(PrintWriter out, String parameter, List<RegimeRange.Part> parts) {
    out.printf(
        "Goal:       any regime of %s from %s to %s, on request%n",
        parameter,
        Numbers.plain(parts.get(0).window().from()),
        Numbers.plain(parts.get(parts.size() - 1).window().to()));
    List<RegimeRange.Part> refused =
        parts.stream().filter(part -> part.status() != RegimeRange.Status.SERVED).toList();
    if (!refused.isEmpty()) {
      out.println(
          "Not served: "
              + refused.stream()
                  .limit(SHOWN_PARTS)
                  .map(part -> part.window().describe() + " (" + part.status().label() + ")")
                  .collect(joining("; "))
              + (refused.size() > SHOWN_PARTS
                  ? "; the report has " + (refused.size() - SHOWN_PARTS) + " more"
                  : ""));
    }
  }

  private void requests(String kind, Function<Outcomes.Requests, Outcomes.Tally> which) {
    Function<Outcomes, Outcomes.@Nullable Tally> tally =
        outcomes -> outcomes.requests() == null ? null : which.apply(outcomes.requests());
    BiConsumer<String, Function<Outcomes.Tally, Object>> show =
        (label, cell) ->
            row(label, tally.andThen(found -> found == null ? "-" : cell.apply(found)));
    show.accept(kind + " requests, fast", found -> found.fast() + " of " + found.made());
    show.accept("  wait (s), median / worst", found -> medianAndWorst(found.waitingTime()));
    show.accept("  settling (s), median / worst", found -> medianAndWorst(found.settlingTime()));
  }

  private void rows(String observed) {
    line("", "controlled", "uncontrolled");
    row("trials", Outcomes::trials);
    row("fast (arrived, met the objective)", Outcomes::fast);
    row("slow (arrived, did not meet it)", Outcomes::slow);
    row("missed (never arrived)", Outcomes::missed);
    row("failed (collapsed or crashed)", Outcomes::failed);
    row("fast, 95% interval", outcomes -> interval(outcomes.fastShare()));
    row("settling time (s), median / worst", outcomes -> medianAndWorst(outcomes.settlingTime()));
    row("hold distance, median / worst", outcomes -> medianAndWorst(outcomes.holdDistance()));
    if (controlled.scnr() != null) {
      line(
          "ScNR of " + observed + " (dB), median",
          Numbers.rounded(controlled.scnr().median(), 3),
          "-");
    }
    if (controlled.requests() != null) {
      requests("regular", Outcomes.Requests::regular);
      requests("chaotic", Outcomes.Requests::chaotic);
    }
    if (controlled.faulted() > 0) {
      line("controller faults", controlled.faulted(), "-");
    }
  }

  private void row(String label, Function<Outcomes, Object> cell) {
    line(label, cell.apply(controlled), cell.apply(uncontrolled));
  }

  private void line(String label, Object left, Object right) {
    out.printf("%-35s %19s %19s%n", label, left, right);
  }

  private static String interval(Share share) {
    return String.format(Locale.ROOT, "%.1f to %.1f%%", 100 * share.low(), 100 * share.high());
  }

  private static String medianAndWorst(Outcomes.@Nullable Span span) {
    return span == null
        ? "-"
        : Numbers.rounded(span.median(), 3) + " / " + Numbers.rounded(span.max(), 3);
  }
}
