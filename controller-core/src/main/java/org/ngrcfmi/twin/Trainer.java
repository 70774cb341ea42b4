package org.ngrcfmi.twin;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.RegressionRows;
import org.ngrcfmi.twin.internal.RidgeRegression;

/** Internal: fits feature maps to one set of recordings, and makes twins of the weights. */
public final class Trainer {
  /** Rows are shared out among this many factors, whatever the number of threads. */
  private static final int SHARES = 4;

  private final Recordings data;
  private final List<Spread> signals;
  private final List<Spread> inputs;
  private final Map<FeatureMap, FeatureProgram> programs = new ConcurrentHashMap<>();
  private final Map<Integer, Coverage> coverages = new ConcurrentHashMap<>();

  public Trainer(Recordings data) {
    this.data = data;
    signals = Spread.ofColumns(data.runs().stream().map(Run::signals).toList());
    inputs = Spread.ofColumns(data.runs().stream().map(Run::inputs).toList());
    requireVariation(data.signals(), signals, "leave that signal out");
    requireVariation(data.inputs(), inputs, "record runs at two or more values");
  }

  public Recordings data() {
    return data;
  }

  /** The number of features, which may exceed every integer type. */
  public double featureCount(FeatureMap map) {
    return FeatureLibrary.of(map).count(map, signals.size(), inputs.size());
  }

  public FeatureProgram program(FeatureMap map) {
    return programs.computeIfAbsent(map, key -> FeatureLibrary.program(key, signals, inputs));
  }

  public RegressionRows rows(FeatureMap map) {
    return new RegressionRows(program(map), map.taps(), map.spacing(), signals.size());
  }

  public boolean isFeasible(FeatureMap map) {
    return featureCount(map) <= Math.min(FeatureLibrary.MAX_FEATURES, usableRows(map));
  }

  /** Refuses a map with more features than the limit or than the recordings have rows. */
  public void requireFeasible(FeatureMap map) {
    int features = program(map).features();
    long rows = usableRows(map);
    if (rows < features) {
      throw new InvalidInputException(
          "too few samples: %s usable rows for %s features; record more or lower the order"
              .formatted(rows, features));
    }
  }

  /** Fits all rows. */
  public Twin train(FeatureMap map, double ridge) {
    if (!(ridge > 0) || Double.isInfinite(ridge)) {
      throw new InvalidInputException("the ridge penalty must be positive, not " + ridge);
    }
    requireFeasible(map);
    List<RidgeRegression> shares =
        IntStream.range(0, SHARES).parallel().mapToObj(share -> share(map, share)).toList();
    shares.subList(1, SHARES).forEach(shares.get(0)::add);
    return twin(map, ridge, shares.get(0).solve(ridge));
  }

  public Twin twin(FeatureMap map, double ridge, Series weights) {
    Coverage coverage =
        coverages.computeIfAbsent(
            map.historyLength(),
            length -> new Coverage(signals, inputs, Coverage.anchors(data, length)));
    return new Twin(
        new TwinFile(
            data.signals(),
            data.inputs(),
            data.step(),
            map,
            ridge,
            coverage,
            weights,
            null,
            null,
            null),
        program(map));
  }

  private RidgeRegression share(FeatureMap map, int share) {
    RegressionRows rows = rows(map);
    var regression = new RidgeRegression((int) featureCount(map), signals.size());
    for (Run run : data.runs()) {
      long count = Math.max(0, run.samples() - map.historyLength());
      for (long row = count * share / SHARES; row < count * (share + 1) / SHARES; row++) {
        regression.add(rows.at(run, rows.firstSample() + (int) row));
      }
    }
    return regression.finish();
  }

  private long usableRows(FeatureMap map) {
    return data.runs().stream()
        .mapToLong(r -> Math.max(0, r.samples() - map.historyLength()))
        .sum();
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
}
