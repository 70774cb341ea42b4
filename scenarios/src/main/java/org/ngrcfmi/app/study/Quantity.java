package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;
import org.ngrcfmi.data.Names;

/** Something that each cell of a sweep has a value of, and that plots can show. */
record Quantity(String key, String label, Function<Tally, Estimate> of) {
  static final String SHARE_UNIT = " (share of trials)";
  static final List<Quantity> SHARES =
      List.of(
          share("fast", "Fast", trial -> trial.outcome() == Verdict.FAST),
          share("slow", "Slow", trial -> trial.outcome() == Verdict.SLOW),
          share("missed", "Missed", trial -> trial.outcome() == Verdict.MISSED),
          share("failed", "Failed", trial -> trial.outcome() == Verdict.FAILED),
          share(
              "arrived",
              "Arrived",
              trial -> List.of(Verdict.FAST, Verdict.SLOW).contains(trial.outcome())),
          share("met", "Objective met", Batch.Trial::met),
          share("unmet", "Objective not met", trial -> !trial.met()));

  /** The median of the measure at {@code index} among the study's measures. */
  static Quantity median(Measure measure, int index) {
    return new Quantity(
        measure.key(), measure.label(), tally -> Estimate.median(tally.values(index)));
  }

  /** A product of numbers and factors, such as a formula's prediction. */
  static Quantity product(String key, Node node, List<Factor> factors) {
    node.allowOnly(List.of("label", "of"));
    List<String> numeric = factors.stream().filter(Factor::isNumeric).map(Factor::key).toList();
    List<String> all = factors.stream().map(Factor::key).toList();
    List<Function<Cell, Double>> terms = new ArrayList<>();
    for (Node term : node.get("of").items()) {
      if (term.isNumber()) {
        terms.add(cell -> term.number());
      } else {
        term.checked(() -> Names.indexOf("numeric axis", term.text(), numeric));
        int factor = all.indexOf(term.text());
        terms.add(cell -> Objects.requireNonNull(cell.levels().get(factor).number()));
      }
    }
    if (terms.isEmpty()) {
      throw node.get("of").error("must list the numbers and axes to multiply");
    }
    return new Quantity(
        key,
        node.get("label").or(key, Node::text),
        tally ->
            Estimate.exactly(
                terms.stream().mapToDouble(t -> t.apply(tally.cell())).reduce(1, (a, b) -> a * b)));
  }

  private static Quantity share(String name, String label, Predicate<Batch.Trial> test) {
    return new Quantity(
        name + "-share",
        label + SHARE_UNIT,
        tally -> Estimate.share(tally.count(test), tally.trials().size()));
  }
}
