package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.data.Names;

/**
 * What a study file asks of a sweep.
 *
 * @param factors the file's axes, and last the kind of run
 * @param products the quantities that the file defines
 */
record SweepDesign(
    List<Factor> factors,
    List<Measure> measures,
    List<Quantity> products,
    List<PlotRequest> plots) {
  static final List<String> KEYS =
      List.of("trials", "runs", "sweep", "measures", "measuring", "products", "plots");
  static final String CONTROLLED = "controlled";

  private static final String RUN = "run";
  private static final int MAX_AXES = 3;
  private static final int MAX_CELLS = 2000;

  static SweepDesign read(Node file, boolean quick) {
    List<Factor> full = factors(file);
    List<Factor> reduced = reduced(full, file.get("quick").get("sweep"));
    List<Factor> factors = quick ? reduced : full;
    if (factors.stream().mapToLong(f -> f.levels().size()).reduce(1, (a, b) -> a * b) > MAX_CELLS) {
      throw file.get("sweep").error("has more than the limit of 2,000 combinations");
    }
    List<Measure> measures =
        file.get("measures").items().stream().map(m -> m.choice(Measure.class)).distinct().toList();
    List<Quantity> quantities = new ArrayList<>(Quantity.SHARES);
    measures.forEach(m -> quantities.add(Quantity.median(m, measures.indexOf(m))));
    List<Quantity> products = new ArrayList<>();
    for (var product : file.get("products").entries().entrySet()) {
      if (quantities.stream().anyMatch(quantity -> quantity.key().equals(product.getKey()))) {
        throw product.getValue().error("has the name of another quantity");
      }
      products.add(Quantity.product(product.getKey(), product.getValue(), factors));
    }
    List<PlotRequest> usual = new ArrayList<>(List.of(PlotRequest.usual(quantities.get(0))));
    quantities.stream().skip(Quantity.SHARES.size()).map(PlotRequest::usual).forEach(usual::add);
    quantities.addAll(products);
    return new SweepDesign(
        factors, measures, products, file.get("plots").or(usual, n -> plots(n, full, quantities)));
  }

  private static List<Factor> factors(Node file) {
    Node sweep = file.get("sweep");
    if (sweep.entries().size() > MAX_AXES) {
      throw sweep.error("has more than the limit of " + MAX_AXES + " axes");
    }
    if (sweep.get(RUN).isPresent()) {
      throw sweep.get(RUN).error("is not an axis; list the kinds of run under 'runs'");
    }
    List<Factor> factors = new ArrayList<>();
    sweep.entries().forEach((key, values) -> factors.add(Factor.read(key, values)));
    List<String> kinds = List.of(CONTROLLED, "uncontrolled");
    List<Factor.Level> runs =
        file.get("runs").items().stream()
            .map(run -> kinds.get(run.checked(() -> Names.indexOf(RUN, run.text(), kinds))))
            .distinct()
            .map(SweepDesign::run)
            .toList();
    factors.add(new Factor(RUN, "Run", runs.isEmpty() ? List.of(run(CONTROLLED)) : runs));
    return factors;
  }

  private static Factor.Level run(String kind) {
    return new Factor.Level(kind, null, List.of());
  }

  /** A quick value that the full sweep has too keeps the settings that it has there. */
  private static List<Factor> reduced(List<Factor> full, Node quick) {
    quick.allowOnly(full.subList(0, full.size() - 1).stream().map(Factor::key).toList());
    List<Factor> factors = new ArrayList<>();
    for (Factor factor : full) {
      List<Factor.Level> levels = new ArrayList<>();
      for (Factor.Level level :
          quick.get(factor.key()).or(factor, n -> Factor.read(factor.key(), n)).levels()) {
        int same = factor.texts().indexOf(level.text());
        levels.add(same < 0 ? level : factor.levels().get(same));
      }
      factors.add(new Factor(factor.key(), factor.label(), levels));
    }
    return factors;
  }

  private static List<PlotRequest> plots(
      Node list, List<Factor> factors, List<Quantity> quantities) {
    List<PlotRequest> plots = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Node item : list.items()) {
      PlotRequest plot = PlotRequest.read(item, factors, quantities);
      if (!names.add(plot.name().toLowerCase(Locale.ROOT))) {
        throw item.error("has two plots named '" + plot.name() + "'; give each its own name");
      }
      plots.add(plot);
    }
    return plots;
  }
}
