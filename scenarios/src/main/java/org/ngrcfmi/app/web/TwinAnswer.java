package org.ngrcfmi.app.web;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * What a twin predicts at one parameter value. The work is the same whatever the value.
 *
 * @param signal the last samples of the run that gave the regime
 */
record TwinAnswer(
    double value, String regime, boolean trusted, String reason, List<Double> signal) {
  private static final int SAMPLES = 1000;

  static TwinAnswer at(Twin twin, String observe, double value) {
    var recorder = new Recorder(Dynamics.of(twin, observe));
    Behaviour behaviour = Continuation.DEFAULT.at(recorder, value);
    Trust.Verdict trust =
        Trust.of(twin, twin.signals().indexOf(observe))
            .along(new Scan(List.of(new Scan.Point(value, behaviour))))
            .get(0);
    double[] run = behaviour.regime() == Regime.DIVERGED ? recorder.cutShort : recorder.whole;
    return new TwinAnswer(
        value,
        behaviour.describe(),
        trust.trusted(),
        trust.reason(),
        Arrays.stream(run, Math.max(0, run.length - SAMPLES), run.length).boxed().toList());
  }

  /** Remembers the latest run that survived, and the latest that did not. */
  private static final class Recorder implements Dynamics {
    private final Dynamics twin;
    double[] whole = {};
    double[] cutShort = {};

    Recorder(Dynamics twin) {
      this.twin = twin;
    }

    @Override
    public double step() {
      return twin.step();
    }

    @Override
    public double scale() {
      return twin.scale();
    }

    @Override
    public List<Double> starts() {
      return twin.starts();
    }

    @Override
    public double[] run(int start, Schedule schedule, int steps) {
      double[] signal = twin.run(start, schedule, steps);
      if (signal.length < steps) {
        cutShort = signal;
      } else {
        whole = signal;
      }
      return signal;
    }
  }
}
