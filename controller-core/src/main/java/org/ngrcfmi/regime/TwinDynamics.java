package org.ngrcfmi.regime;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/** Free runs of a twin from its anchors, with further inputs at their training means. */
final class TwinDynamics implements Dynamics {
  private final Twin twin;
  private final int signal;

  TwinDynamics(Twin twin, String signal) {
    this.twin = twin;
    this.signal = Names.indexOf("signal", signal, twin.signals());
  }

  @Override
  public double step() {
    return twin.step();
  }

  @Override
  public double scale() {
    return twin.coverage().signals().get(signal).width();
  }

  @Override
  public List<Double> starts() {
    return twin.coverage().anchors().stream().map(Coverage.Anchor::parameter).toList();
  }

  @Override
  public double[] run(int start, Schedule schedule, int steps) {
    Stepper stepper = twin.stepper(twin.coverage().anchors().get(start).history());
    double step = twin.step();
    double end = schedule.end();
    double last = schedule.last();
    double[] observed = new double[steps];
    for (int i = 0; i < steps; i++) {
      if (!stepper.step(i * step < end ? schedule.at(i * step) : last)) {
        return Arrays.copyOf(observed, i);
      }
      observed[i] = stepper.get(signal);
    }
    return observed;
  }
}
