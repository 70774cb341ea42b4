package org.ngrcfmi.twin;

import java.util.List;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.RidgeRegression;

/** Fits the weights of one feature map to recordings. */
final class Trainer {
  private Trainer() {}

  static Twin train(Recordings data, FeatureMap map, double ridge) {
    if (!(ridge > 0) || Double.isInfinite(ridge)) {
      throw new InvalidInputException("the ridge penalty must be positive, not " + ridge);
    }
    Coverage coverage = Coverage.of(data, map.historyLength());
    requireVariation(data.signals(), coverage.signals(), "leave that signal out");
    requireVariation(data.inputs(), coverage.inputs(), "record runs at two or more values");
    FeatureProgram program = FeatureCompiler.compile(map, coverage.signals(), coverage.inputs());
    long rows = data.runs().stream().mapToLong(r -> usableRows(r, map)).sum();
    if (rows < program.features()) {
      throw new InvalidInputException(
          "too few samples: %s usable rows for %s features; record more or lower the order"
              .formatted(rows, program.features()));
    }
    var regression = new RidgeRegression(program.features(), data.signals().size());
    data.runs().forEach(run -> addRun(run, map, program, regression));
    return new Twin(
        new TwinFile(
            data.signals(),
            data.inputs(),
            data.step(),
            map,
            ridge,
            coverage,
            regression.solve(ridge)));
  }

  private static int usableRows(Run run, FeatureMap map) {
    return Math.max(0, run.samples() - map.historyLength());
  }

  private static void requireVariation(List<String> names, List<Spread> spreads, String remedy) {
    for (int i = 0; i < names.size(); i++) {
      if (spreads.get(i).width() == 0) {
        throw new InvalidInputException(
            "'%s' is %s in every sample; %s"
                .formatted(names.get(i), Numbers.plain(spreads.get(i).min()), remedy));
      }
    }
  }

  private static void addRun(
      Run run, FeatureMap map, FeatureProgram program, RidgeRegression regression) {
    int signals = run.signals().columns();
    double[] variables = new double[program.variables()];
    double[] slots = new double[program.slots()];
    double[] row = new double[program.features() + signals];
    for (int sample = map.historyLength() - 1; sample + 1 < run.samples(); sample++) {
      for (int tap = 0; tap < map.taps(); tap++) {
        run.signals().copyRow(sample - tap * map.spacing(), variables, tap * signals);
      }
      run.inputs().copyRow(sample, variables, map.taps() * signals);
      program.evaluate(variables, slots);
      for (int f = 0; f < program.features(); f++) {
        row[f] = slots[program.slotOf(f)];
      }
      for (int s = 0; s < signals; s++) {
        row[program.features() + s] = run.signals().get(sample + 1, s) - variables[s];
      }
      regression.add(row);
    }
  }
}
