package org.ngrcfmi.cosim;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.ngrcfmi.cosim.Outcome.Ending;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Fusible;
import org.ngrcfmi.cosim.internal.Wiring;

/** One pass from initialisation to the last row. Frame 0 always holds the latest row delivered. */
final class Pass {
  /** Keeps a block within the processor's cache however many variables are read. */
  private static final int MAX_CELLS = 1 << 14;

  private final Network network;
  private final Wiring wiring;
  private final Clock clock;
  private final Observer[] observers;
  private final Signal[] signals;
  private final GenericStepper generic;
  private final int stride;
  private final int blockSize;
  private final double[] frames;
  private final Rows rows;
  private long step;
  private long nextSampled;

  Pass(Network network, Order order, Clock clock, int blockSize, Observer[] observers) {
    this.network = network;
    this.clock = clock;
    this.observers = observers;
    wiring = network.wire(order);
    signals = network.signals.toArray(Signal[]::new);
    generic = new GenericStepper(network.models, wiring);
    stride = wiring.stride();
    this.blockSize = Math.max(1, Math.min(blockSize, MAX_CELLS / stride));
    frames = new double[(this.blockSize + 1) * stride];
    rows = new Rows(frames, stride, network.observedCells());
  }

  Outcome execute() {
    initialize();
    deliver(0, 1);
    BlockStepper stepper =
        network.models.get(0) instanceof Fusible first
            ? first.fuse(network.models, wiring).orElse(generic)
            : generic;
    while (true) {
      int broken = wiring.brokenGuard(frames, 0);
      if (broken != Wiring.NONE) {
        return outcome(Ending.OUT_OF_BOUNDS, wiring.guards().get(broken).variable());
      }
      if (!clock.running()) {
        return outcome(Ending.COMPLETED, "");
      }
      int count = prepareBlock();
      int stopped;
      try {
        stopped = stepper.advance(frames, count);
      } finally {
        deliverSteps(stepper.completed());
      }
      if (stopped != Wiring.NONE) {
        return stoppedBy(network.models.get(stopped));
      }
    }
  }

  private void initialize() {
    frames[Wiring.TIME] = clock.time();
    sample(0);
    List<Runnable> transfers = new ArrayList<>();
    network.feeds.forEach((target, feed) -> transfers.add(initialTransfer(target, feed)));
    network.models.forEach(model -> model.beginInitialization(clock.time()));
    // One pass per model carries a value through a chain of direct feedthrough.
    for (int pass = 0; pass < network.models.size(); pass++) {
      transfers.forEach(Runnable::run);
    }
    network.models.forEach(Model::endInitialization);
    for (int model = 0; model < network.models.size(); model++) {
      generic.read(model, frames, 0);
    }
  }

  private Runnable initialTransfer(Network.Pin target, Network.Feed feed) {
    Model.Input input = network.models.get(target.model()).input(List.of(target.variable()));
    Network.Pin source = feed.source();
    double[] value = new double[1];
    if (source == null) {
      value[0] = frames[network.signalCell(feed.signal())];
      return () -> input.write(value);
    }
    Model.Output output = network.models.get(source.model()).output(List.of(source.variable()));
    return () -> {
      output.read(value, 0);
      input.write(value);
    };
  }

  /** Fills in times and signals, and returns the number of steps they cover. */
  private int prepareBlock() {
    int count = 0;
    for (; count < blockSize && clock.running(); count++) {
      int frame = count * stride;
      if (step + count == nextSampled) {
        sample(frame);
      }
      frames[frame + Wiring.SIZE] = clock.advance();
      frames[frame + stride + Wiring.TIME] = clock.time();
    }
    return count;
  }

  private void sample(int frame) {
    int first = frame + stride - signals.length;
    for (int i = 0; i < signals.length; i++) {
      frames[first + i] = signals[i].at(nextSampled, clock.time());
    }
    nextSampled++;
  }

  private void deliverSteps(int count) {
    if (count > 0) {
      deliver(1, count);
      step += count;
      System.arraycopy(frames, count * stride, frames, 0, stride);
    }
  }

  private void deliver(int firstFrame, int count) {
    rows.show(firstFrame, step + firstFrame, count);
    for (Observer observer : observers) {
      observer.accept(rows);
    }
  }

  /** A lone model's last values make a last row; among several, no common time would fit it. */
  private Outcome stoppedBy(Model model) {
    OptionalDouble end = model.endTime();
    if (network.models.size() == 1 && end.isPresent() && end.getAsDouble() > frames[Wiring.TIME]) {
      frames[stride + Wiring.TIME] = end.getAsDouble();
      generic.read(0, frames, stride);
      deliverSteps(1);
    }
    return outcome(Ending.MODEL_STOPPED, model.name());
  }

  private Outcome outcome(Ending ending, String culprit) {
    return new Outcome(ending, step, frames[Wiring.TIME], culprit);
  }
}
