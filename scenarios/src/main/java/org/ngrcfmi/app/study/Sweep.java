package org.ngrcfmi.app.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;

/** Trials of a scenario at every combination of some settings. A part is a batch of trials. */
final class Sweep implements Work<Batch> {
  private static final int BATCH = 25;
  private static final int MAX_TRIALS = 1_000_000;

  private record Slice(int cell, int from, int to) {}

  private final SweepDesign design;
  private final List<Cell> cells;
  private final List<Scenario> scenarios = new ArrayList<>();
  private final List<Measuring> measurings = new ArrayList<>();
  private final List<Slice> slices = new ArrayList<>();
  private final Map<Integer, String> refusals = new TreeMap<>();

  /** Checks every cell's scenario, so that a mistake shows before any work. */
  Sweep(Node file, boolean quick, Scenario base) {
    design = SweepDesign.read(file, quick);
    cells = Cell.product(design.factors());
    int total = 0;
    for (Cell cell : cells) {
      Scenario scenario = Setting.apply(cell.settings(), base).validated();
      int count = scenario.trials().count();
      total += count;
      if (total > MAX_TRIALS) {
        throw file.error("asks for more than the limit of 1,000,000 trials");
      }
      for (int from = 0; from < count; from += BATCH) {
        slices.add(new Slice(scenarios.size(), from, Math.min(count, from + BATCH)));
      }
      scenarios.add(scenario);
      measurings.add(Measuring.read(file.get("measuring"), design.measures(), scenario));
    }
  }

  @Override
  public Class<Batch> partType() {
    return Batch.class;
  }

  @Override
  public int parts() {
    return slices.size();
  }

  @Override
  public List<Scenario> scenarios() {
    return scenarios;
  }

  @Override
  public Batch compute(int part, Workspace workspace) throws IOException {
    Slice slice = slices.get(part);
    int cell = slice.cell();
    if (!refusals.containsKey(cell)) {
      try {
        return new Batch("", trials(slice, Experiment.of(workspace, scenarios.get(cell))));
      } catch (GoalNotMetException | NoSuchWindowException e) {
        refusals.put(cell, String.valueOf(e.getMessage()));
      }
    }
    return new Batch(refusals.getOrDefault(cell, ""), List.of());
  }

  private List<Batch.Trial> trials(Slice slice, Experiment experiment) {
    SignalMeasures signals = measurings.get(slice.cell()).against(experiment.target());
    int[] numbers = IntStream.range(slice.from(), slice.to()).toArray();
    return experiment.trials(cells.get(slice.cell()).controlled(), numbers, signals).stream()
        .map(result -> Batch.Trial.of(result, design.measures()))
        .toList();
  }

  @Override
  public Report report(List<Batch> parts) {
    List<Tally> tallies = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      if (slices.get(part).from() == 0) {
        Cell cell = cells.get(slices.get(part).cell());
        tallies.add(new Tally(cell, parts.get(part).refusal(), new ArrayList<>()));
      }
      tallies.get(tallies.size() - 1).trials().addAll(parts.get(part).trials());
    }
    List<Tally> refused = tallies.stream().filter(tally -> !tally.refusal().isEmpty()).toList();
    if (refused.size() == tallies.size()) {
      throw new GoalNotMetException(refusal(refused.get(0)));
    }
    var tables = new SweepTables(design, tallies);
    return new Report(
        refused.stream().map(this::refusal).toList(),
        tables.table(),
        design.plots().stream()
            .map(request -> new SweepPlots(request, design.factors(), tallies).plot())
            .toList(),
        new TreeMap<>(
            Map.of("results.csv", tables::writeCells, "trials.csv", tables::writeTrials)));
  }

  private String refusal(Tally tally) {
    List<Factor> factors = design.factors();
    return IntStream.range(0, factors.size())
        .mapToObj(i -> factors.get(i).label() + " = " + tally.cell().levels().get(i).text())
        .collect(Collectors.joining(", ", "No trials at ", ": " + tally.refusal()));
  }
}
