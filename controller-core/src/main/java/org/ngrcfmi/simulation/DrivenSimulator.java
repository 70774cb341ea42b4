package org.ngrcfmi.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.internal.identify.FreeRun;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.LawResource;
import org.ngrcfmi.twin.internal.model.Taps;

/** Runs a driven twin. */
final class DrivenSimulator extends Simulator {
  /** An integrating plant may go far beyond its recordings: its bounds are this much wider. */
  private static final double WIDENING = 1e4;

  private final MeasuredTwin.Fit fit;
  private final DrivenTwin twin;
  private final List<Double> start;
  private final List<Spread> signalSpreads;
  private final List<Spread> inputSpreads;
  private final Bounds bounds;

  DrivenSimulator(
      MeasuredTwin.Fit fit,
      List<Double> start,
      List<Spread> signalSpreads,
      List<Spread> inputSpreads) {
    this.fit = fit;
    this.signalSpreads = signalSpreads;
    this.inputSpreads = inputSpreads;
    this.start = start;
    twin = fit.twin();
    bounds =
        new Bounds(
            signalSpreads.stream()
                .map(
                    s ->
                        new Spread(
                            s.mean(),
                            s.deviation(),
                            s.min() - WIDENING * s.width(),
                            s.max() + WIDENING * s.width()))
                .toList());
  }

  @Override
  public List<String> signals() {
    return twin.signals();
  }

  @Override
  public List<String> inputs() {
    return twin.inputs();
  }

  @Override
  public double step() {
    return twin.step();
  }

  @Override
  public List<Spread> signalSpreads() {
    return signalSpreads;
  }

  @Override
  public List<Spread> inputSpreads() {
    return inputSpreads;
  }

  @Override
  public List<Double> inputValues() {
    return inputSpreads().stream().map(Spread::mean).toList();
  }

  @Override
  public List<Double> start() {
    return start;
  }

  @Override
  public boolean settles() {
    return FreeRun.settles(twin, start, SETTLING_STEPS);
  }

  @Override
  public int leastHistory() {
    return 1;
  }

  @Override
  public int usefulHistory() {
    return Taps.of(twin).firstRow() + 1 + fit.window();
  }

  @Override
  public Motion settled(double[] inputs) {
    Motion motion = from(new DrivenModel(twin).atRest(start, inputs));
    for (int steps = settles() ? SETTLING_STEPS : 0; steps > 0; steps--) {
      if (!motion.step(inputs)) {
        throw unsettled(inputs[0]);
      }
    }
    return motion;
  }

  @Override
  public Motion after(Run run, int row) {
    int first = Math.max(0, row + 1 - usefulHistory());
    var inputs = new Series.Builder(inputs().size(), row + 1 - first);
    IntStream.rangeClosed(first, row).forEach(i -> inputs.add(inputsAt(run, i)));
    return from(
        FreeRun.start(
            twin,
            new Run(run.signals().slice(first, row + 1), inputs.build()),
            row - first,
            fit.window()));
  }

  @Override
  double[] inputsAt(Run run, int row) {
    return run.inputs().row(Math.min(run.samples() - 1, fit.leading() ? row + 1 : row));
  }

  @Override
  public byte[] resource() {
    double[] anchor = new double[1 + start.size() * twin.taps()];
    Arrays.setAll(anchor, i -> i == 0 ? 0 : start.get((i - 1) % start.size()));
    return new LawResource(step())
        .add(
            LawResource.Tag.DRIVEN_MODEL,
            out -> new DrivenModel(twin).write(out.add(inputs().size())))
        .add(
            LawResource.Tag.FREE_RUN,
            out -> writeStart(out, bounds, start.size(), 0, List.of(anchor)))
        .bytes();
  }

  private Motion from(double[] point) {
    var model = new DrivenModel(twin);

    return new Motion() {
      @Override
      public double get(int signal) {
        return point[signal];
      }

      @Override
      public boolean step(double[] inputs) {
        System.arraycopy(inputs, 0, point, model.size, model.inputs);
        model.step(point);
        return bounds.contain(point);
      }
    };
  }
}
