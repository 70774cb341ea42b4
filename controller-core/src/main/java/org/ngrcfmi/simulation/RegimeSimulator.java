package org.ngrcfmi.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.model.LawResource;

/** Runs a twin of regimes. It settles by a slow approach from the nearest training run. */
final class RegimeSimulator extends Simulator {
  private static final int APPROACH_STEPS = 2000;

  private final Twin twin;
  private final List<Coverage.Anchor> anchors;

  RegimeSimulator(Twin twin) {
    this.twin = twin;
    List<Coverage.Anchor> all = twin.coverage().anchors();
    int count = Math.min(MAX_ANCHORS, all.size());
    anchors =
        IntStream.range(0, count)
            .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
            .toList();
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
    return twin.coverage().signals();
  }

  @Override
  public List<Spread> inputSpreads() {
    return twin.coverage().inputs();
  }

  @Override
  public List<Double> inputValues() {
    return twin.inputValues();
  }

  @Override
  public List<Double> start() {
    return Arrays.stream(anchors.get(0).history().tail(1).row(0)).boxed().toList();
  }

  @Override
  public boolean settles() {
    return true;
  }

  @Override
  public int leastHistory() {
    return twin.features().historyLength();
  }

  @Override
  public int usefulHistory() {
    return leastHistory();
  }

  @Override
  public Motion settled(double[] inputs) {
    double[] held = inputs.clone();
    for (Coverage.Anchor anchor :
        new Coverage(signalSpreads(), inputSpreads(), anchors).anchorsNear(inputs[0])) {
      Motion motion = from(anchor.history());
      Schedule approach = Schedule.ramp(anchor.parameter(), inputs[0], APPROACH_STEPS);
      boolean alive = true;
      for (int step = 0; alive && step < SETTLING_STEPS; step++) {
        held[0] = approach.at(step);
        alive = motion.step(held);
      }
      if (alive) {
        return motion;
      }
    }
    throw unsettled(inputs[0]);
  }

  @Override
  public Motion after(Run run, int row) {
    return from(run.signals().slice(0, row + 1));
  }

  @Override
  public byte[] resource() {
    PlantModel model = PlantModel.of(twin);
    List<double[]> starts =
        anchors.stream()
            .map(
                a ->
                    DoubleStream.concat(
                            DoubleStream.of(a.parameter()),
                            Arrays.stream(model.stateAt(a.history(), a.history().rows() - 1)))
                        .toArray())
            .toList();
    return new LawResource(step())
        .add(LawResource.Tag.PLANT_MODEL, model::write)
        .add(
            LawResource.Tag.FREE_RUN,
            out ->
                writeStart(
                    out, new Bounds(signalSpreads()), signals().size(), APPROACH_STEPS, starts))
        .bytes();
  }

  private Motion from(Series history) {
    Stepper stepper = twin.stepper(history);
    return new Motion() {
      @Override
      public double get(int signal) {
        return stepper.get(signal);
      }

      @Override
      public boolean step(double[] inputs) {
        for (int input = 1; input < inputs.length; input++) {
          stepper.setInput(input, inputs[input]);
        }
        return stepper.step(inputs[0]);
      }
    };
  }
}
