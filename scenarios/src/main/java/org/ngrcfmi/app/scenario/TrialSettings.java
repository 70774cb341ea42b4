package org.ngrcfmi.app.scenario;

import java.util.Map;
import org.ngrcfmi.cosim.Order;

/**
 * How the controller is verified.
 *
 * @param steps how long a trial goes on after the switch
 * @param requests how many a trial of a goal with a range makes
 * @param warmUp steps before the controller is enabled; each trial draws its own number
 * @param startValues where the plant of the trials differs from the plant that was recorded
 * @param outputDelay the controller FMU's parameter of that name
 */
public record TrialSettings(
    int count,
    int steps,
    int requests,
    Range warmUp,
    Map<String, Range> startRanges,
    Map<String, String> startValues,
    Order order,
    int outputDelay) {
  private static final int MAX_STEPS = 1_000_000;

  /** Whichever of the order and the delay is left out is made to suit the other. */
  static TrialSettings read(Node trials, Node outputDelay, boolean hasRange) {
    Integer delay = outputDelay.optional(node -> node.integer(0, 1));
    Order suited = delay != null && delay == 0 ? Order.GAUSS_SEIDEL : Order.JACOBI;
    Order order = trials.get("order").or(suited, node -> node.choice(Order.class));
    Node warmUp = trials.get("warm-up");
    warmUp.items().forEach(end -> end.integer(0, MAX_STEPS));
    return new TrialSettings(
        trials.get("count").or(250, node -> node.integer(1, 100_000)),
        trials.get("steps").or(hasRange ? 2500 : 10_000, node -> node.integer(100, MAX_STEPS)),
        trials.get("requests").or(10, node -> node.integer(1, 100)),
        warmUp.or(new Range(2000, 4000), Range::read),
        trials.get("start-ranges").each(Range::read),
        trials.get("start-values").each(Node::text),
        order,
        delay != null ? delay : order == Order.JACOBI ? 1 : 0);
  }
}
