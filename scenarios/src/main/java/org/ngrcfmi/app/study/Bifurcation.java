package org.ngrcfmi.app.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.study.Diagram.Source;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Scan;

/** Bifurcation diagrams over one grid. A part is a few neighbouring values of one diagram. */
final class Bifurcation implements Work<Diagram> {
  static final String KEY = "bifurcation";

  private static final int MAX_VALUES = 2000;
  private static final int VALUES_PER_PART = 8;

  private record Slice(Source source, List<Double> values) {}

  private final Scenario scenario;
  private final List<Double> values;
  private final List<Slice> slices = new ArrayList<>();

  Bifurcation(Node file, boolean quick, Scenario scenario) {
    Node node = file.get(KEY).allowOnly(List.of("from", "to", "step", "of"));
    Node reduced = file.get("quick").get(KEY).allowOnly(List.of("from", "to", "step"));
    this.scenario = scenario.validated();
    List<Double> full = Factor.grid(node).values();
    List<Double> fewer = reduced.or(full, range -> Factor.grid(range).values());
    values = (quick ? fewer : full).stream().sorted().toList();
    if (values.size() > MAX_VALUES) {
      throw node.error("has more than the limit of 2,000 values");
    }
    List<Source> sources =
        node.get("of").items().stream().map(item -> item.choice(Source.class)).distinct().toList();
    for (Source source : sources.isEmpty() ? List.of(Source.PLANT, Source.TWIN) : sources) {
      int size =
          source == Source.CONTROLLED && scenario.has("goal.range")
              ? values.size()
              : VALUES_PER_PART;
      for (int from = 0; from < values.size(); from += size) {
        int to = Math.min(values.size(), from + size);
        slices.add(new Slice(source, values.subList(from, to)));
      }
    }
  }

  @Override
  public Class<Diagram> partType() {
    return Diagram.class;
  }

  @Override
  public int parts() {
    return slices.size();
  }

  @Override
  public List<Scenario> scenarios() {
    return List.of(scenario);
  }

  @Override
  public Diagram compute(int part, Workspace workspace) throws IOException {
    Slice slice = slices.get(part);
    if (slice.source() == Source.CONTROLLED) {
      return scenario.has("goal.range")
          ? toured(slice.values(), Experiment.of(workspace, scenario))
          : controlled(slice.values(), workspace);
    }
    Experiment experiment = Experiment.of(workspace, scenario);
    Dynamics dynamics =
        slice.source() == Source.PLANT
            ? new PlantDynamics(experiment)
            : Dynamics.of(experiment.twin(), scenario.goal().observe());
    Scan scan = scenario.goal().continuation().scan(dynamics, slice.values());
    return new Diagram(slice.source(), scan.points(), List.of());
  }

  /** One simulation, which begins at the end that is nearer to the plant's own value. */
  private Diagram toured(List<Double> targets, Experiment experiment) {
    double from = scenario.goal().from();
    List<Double> order = new ArrayList<>(targets);
    if (targets.get(targets.size() - 1) - from < from - targets.get(0)) {
      Collections.reverse(order);
    }
    int signal = scenario.plant().signals().indexOf(scenario.goal().observe());
    double scale = experiment.twin().coverage().signals().get(signal).width();
    List<Series> holds = experiment.tour(order);
    List<Scan.Point> points = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    for (double target : targets) {
      int turn = order.indexOf(target);
      Series hold =
          turn < holds.size() ? holds.get(turn).tail(scenario.trials().steps() / 2) : null;
      if (turn == holds.size()) {
        points.add(new Scan.Point(target, Behaviour.DIVERGED));
      } else if (hold == null || hold.get(hold.rows() - 1, 1) == ControllerFmu.PHASE_FAULT) {
        refusals.add(
            "No point at "
                + Numbers.plain(target)
                + ": "
                + (hold == null
                    ? "the plant had failed before."
                    : "the controller reported a fault."));
      } else {
        points.add(
            new Scan.Point(
                target,
                Behaviour.of(hold.column(0), scale, scenario.goal().continuation().resolution())));
      }
    }
    return new Diagram(Source.CONTROLLED, points, refusals);
  }

  /** One trial for each value, with that value as the goal. */
  private Diagram controlled(List<Double> targets, Workspace workspace) throws IOException {
    List<Scan.Point> points = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    for (double target : targets) {
      try {
        Scenario aimed = scenario.set(KEY, target, "goal", "to");
        points.add(new Scan.Point(target, HeldMotion.of(Experiment.of(workspace, aimed))));
      } catch (GoalNotMetException e) {
        refusals.add("No controller for " + Numbers.plain(target) + ": " + e.getMessage());
      }
    }
    return new Diagram(Source.CONTROLLED, points, refusals);
  }

  @Override
  public Report report(List<Diagram> parts) {
    return new DiagramReport(scenario, values, Diagram.joined(parts)).report();
  }
}
