package org.ngrcfmi.cosim;

import java.util.List;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;

/** Steps any models through their interface. Fused steppers must give the same results. */
final class GenericStepper implements BlockStepper {
  private final Wiring wiring;
  private final Stage[] stages;
  private int completed;

  GenericStepper(List<Model> models, Wiring wiring) {
    this.wiring = wiring;
    stages = new Stage[models.size()];
    for (int i = 0; i < stages.length; i++) {
      stages[i] = new Stage(models.get(i), wiring.stages().get(i));
    }
  }

  @Override
  public int advance(double[] frames, int count) {
    completed = 0;
    while (completed < count) {
      int frame = completed * wiring.stride();
      int next = frame + wiring.stride();
      for (int i = 0; i < stages.length; i++) {
        if (!stages[i].step(frames, frame)) {
          return i;
        }
        read(i, frames, next);
      }
      completed++;
      if (wiring.brokenGuard(frames, next) != Wiring.NONE) {
        break;
      }
    }
    return Wiring.NONE;
  }

  @Override
  public int completed() {
    return completed;
  }

  /** Stores one model's present outputs in a frame. */
  void read(int model, double[] frames, int frameStart) {
    stages[model].output.read(frames, frameStart + stages[model].firstOutput);
  }

  private static final class Stage {
    final Model model;
    final Model.Input input;
    final Model.Output output;
    final int firstOutput;
    final int[] sources;
    final int[] addends;
    final double[] values;

    Stage(Model model, Wiring.Stage stage) {
      this.model = model;
      input = model.input(stage.inputNames());
      output = model.output(stage.outputs());
      firstOutput = stage.firstOutput();
      sources = stage.inputs().stream().mapToInt(Wiring.Link::source).toArray();
      addends = stage.inputs().stream().mapToInt(Wiring.Link::addend).toArray();
      values = new double[sources.length];
    }

    boolean step(double[] frames, int frame) {
      for (int i = 0; i < values.length; i++) {
        double value = frames[frame + sources[i]];
        values[i] = addends[i] == Wiring.NONE ? value : value + frames[frame + addends[i]];
      }
      input.write(values);
      return model.step(frames[frame + Wiring.TIME], frames[frame + Wiring.SIZE]);
    }
  }
}
