package org.ngrcfmi.app.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.measure.Rosenstein;
import org.ngrcfmi.plan.Target;

/**
 * How the measures of a sweep are taken.
 *
 * @param signal the index of the observed signal
 * @param samples how many of a trial's last samples show its held motion
 * @param below where the low band of the spectrum ends, in Hz
 * @param radii null to scale them to the target
 */
record Measuring(
    List<Measure> measures,
    int signal,
    int samples,
    double below,
    @Nullable CorrelationDimension radii,
    Rosenstein rosenstein) {

  static Measuring read(Node node, List<Measure> measures, Scenario scenario) {
    node.allowOnly(List.of("samples", "below", "radii", "separation", "horizon"));
    int steps = scenario.trials().steps();
    int samples = node.get("samples").or(steps / 2, n -> n.integer(50, steps));
    int separation = node.get("separation").or(samples / 100, n -> n.integer(0, samples / 4));
    int horizon = node.get("horizon").or(samples / 25, n -> n.integer(2, samples / 4));
    return new Measuring(
        measures,
        scenario.plant().signals().indexOf(scenario.goal().observe()),
        samples,
        node.get("below").or(0.1 / scenario.plant().step(), Node::positive),
        node.get("radii").optional(Measuring::radii),
        new Rosenstein(separation, 0, horizon));
  }

  /** These measures, with the plant's own motion at the target to compare with. */
  SignalMeasures against(Target target) {
    Series run = target.runs().get(0);
    return new SignalMeasures(
        this,
        run.rows() == 1
            ? Series.repeat(samples, run.row(0))
            : run.tail(Math.min(samples, run.rows())));
  }

  private static CorrelationDimension radii(Node node) {
    List<Node> ends = node.items();
    if (ends.size() != 2) {
      throw node.error("must be a range such as [1.5, 5]");
    }
    return node.checked(
        () -> CorrelationDimension.between(ends.get(0).number(), ends.get(1).number()));
  }
}
