package org.ngrcfmi.app.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.data.Names;

/**
 * A plot as a study file asks for it. Factors are given by their index.
 *
 * @param x the factor along the x axis
 * @param rows for a heat map, the factor along the y axis
 * @param label what to call the quantities together, in place of their own label
 * @param log which of x, y and heat are logarithmic
 * @param where for some factors, the only levels to show
 */
record PlotRequest(
    String name,
    @Nullable String title,
    int x,
    @Nullable Integer rows,
    List<Quantity> quantities,
    @Nullable String label,
    Set<String> log,
    Map<Integer, List<String>> where) {
  private static final List<String> KEYS =
      List.of("name", "title", "x", "y", "heat", "label", "log", "where");
  private static final List<String> SCALES = List.of("x", "y", "heat");

  /** A quantity against the first factor. */
  static PlotRequest usual(Quantity quantity) {
    return new PlotRequest(
        quantity.key(), null, 0, null, List.of(quantity), null, Set.of(), Map.of());
  }

  static PlotRequest read(Node plot, List<Factor> factors, List<Quantity> known) {
    plot.allowOnly(KEYS);
    List<String> axes = factors.stream().map(Factor::key).toList();
    List<String> keys = known.stream().map(Quantity::key).toList();
    boolean heat = plot.get("heat").isPresent();
    List<Node> shown = heat ? List.of(plot.get("heat")) : plot.get("y").items();
    if (shown.isEmpty()) {
      throw plot.get("y").error("is missing");
    }
    List<Quantity> quantities =
        shown.stream().map(item -> known.get(index("quantity", item, keys))).toList();
    var request =
        new PlotRequest(
            plot.get("name").or(quantities.get(0).key(), Node::text),
            plot.get("title").optional(Node::text),
            plot.get("x").or(0, x -> index("axis", x, axes)),
            heat ? index("axis", plot.get("y"), axes) : null,
            quantities,
            plot.get("label").optional(Node::text),
            plot.get("log").items().stream()
                .map(scale -> SCALES.get(index("scale", scale, SCALES)))
                .collect(Collectors.toSet()),
            where(plot.get("where").allowOnly(axes), factors));
    if (!request.name.matches("[\\w-]{1,80}")) {
      throw plot.get("name").error("names a file: use up to 80 letters, digits, '-' and '_'");
    }
    if (heat) {
      request.requireOneValuePerCell(plot, factors);
    }
    return request;
  }

  boolean shows(Cell cell) {
    return where.entrySet().stream()
        .allMatch(only -> only.getValue().contains(cell.levels().get(only.getKey()).text()));
  }

  /** How many levels of a factor are shown. */
  int levels(int index, Factor factor) {
    return where.getOrDefault(index, factor.texts()).size();
  }

  private void requireOneValuePerCell(Node plot, List<Factor> factors) {
    if (Integer.valueOf(x).equals(rows)) {
      throw plot.get("y").error("must be another axis than x");
    }
    for (int i = 0; i < factors.size(); i++) {
      if (i != x && !Integer.valueOf(i).equals(rows) && levels(i, factors.get(i)) > 1) {
        throw plot.complaint(
            "a heat map shows two axes; choose one value of '%s' under 'where'"
                .formatted(factors.get(i).key()));
      }
    }
  }

  private static Map<Integer, List<String>> where(Node node, List<Factor> factors) {
    Map<Integer, List<String>> where = new HashMap<>();
    for (int i = 0; i < factors.size(); i++) {
      List<String> levels = factors.get(i).texts();
      for (Node value : node.get(factors.get(i).key()).items()) {
        String text = Factor.Level.of(value, List.of()).text();
        value.checked(() -> Names.indexOf("value", text, levels));
        where.computeIfAbsent(i, factor -> new ArrayList<>()).add(text);
      }
    }
    return where;
  }

  private static int index(String kind, Node name, List<String> valid) {
    return name.checked(() -> Names.indexOf(kind, name.text(), valid));
  }
}
