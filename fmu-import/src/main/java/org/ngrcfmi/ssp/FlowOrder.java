package org.ngrcfmi.ssp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Sorts wires by their dependencies, and finds the algebraic loops, by Kosaraju's method. */
final class FlowOrder {
  private FlowOrder() {}

  /** Groups that depend only on earlier groups, and on themselves if they are loops. */
  static List<List<Flow>> of(List<Flow> flows, BiPredicate<Flow, Flow> follows) {
    Map<Part, List<Flow>> entering =
        flows.stream().collect(Collectors.groupingBy(flow -> flow.wire.to().part()));
    Map<Flow, List<Flow>> before = new HashMap<>();
    Map<Flow, List<Flow>> after = new HashMap<>();
    for (Flow flow : flows) {
      for (Flow other : entering.getOrDefault(flow.wire.from().part(), List.of())) {
        if (follows.test(flow, other)) {
          before.computeIfAbsent(flow, any -> new ArrayList<>()).add(other);
          after.computeIfAbsent(other, any -> new ArrayList<>()).add(flow);
        }
      }
    }
    List<Flow> finished = new ArrayList<>();
    Set<Flow> seen = new HashSet<>();
    flows.forEach(flow -> finished.addAll(search(flow, after, seen)));
    Collections.reverse(finished);
    Set<Flow> placed = new HashSet<>();
    return finished.stream()
        .map(flow -> search(flow, before, placed))
        .filter(group -> !group.isEmpty())
        .toList();
  }

  /** Depth first: what can be reached and is not yet {@code seen}, in the order of finishing. */
  private static List<Flow> search(Flow start, Map<Flow, List<Flow>> edges, Set<Flow> seen) {
    List<Flow> finished = new ArrayList<>();
    Deque<Flow> open = new ArrayDeque<>();
    if (seen.add(start)) {
      open.push(start);
    }
    while (!open.isEmpty()) {
      edges.getOrDefault(open.element(), List.of()).stream()
          .filter(next -> !seen.contains(next))
          .findFirst()
          .ifPresentOrElse(
              next -> {
                seen.add(next);
                open.push(next);
              },
              () -> finished.add(open.pop()));
    }
    return finished;
  }
}
