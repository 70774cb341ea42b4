package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TransitionController;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.Ode;

/**
 * The Java law driving a plant's true equations. The actuator {@code p} is the parameter, and
 * {@code F_x} is a force on the derivative of the signal x.
 */
final class ClosedLoop {
  final TransitionController law;
  final List<double[]> commands = new ArrayList<>();
  double[] state;
  double noise;
  boolean delayed = true;
  boolean enabled = true;
  boolean stuck;
  private final ControllerDesign design;
  private final Ode ode;
  private final double parameter;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The plant's states, and at the same rows the controller's references. */
  record Trace(Series states, Series references) {
    double error(int signal) {
      double sum = 0;
      for (int row = 0; row < states.rows(); row++) {
        sum += Math.pow(states.get(row, signal) - references.get(row, signal), 2);
      }
      return Math.sqrt(sum / states.rows());
    }
  }

  ClosedLoop(ControllerDesign design, Ode ode, double parameter, double[] start) {
    this.design = design;
    this.ode = ode;
    this.parameter = parameter;
    law = new TransitionController(design.tables());
    state = start;
  }

  /** Waits for the switch, as long as the design says that may take, and then runs. */
  Trace afterSwitch(int steps) {
    for (int i = 0; i <= design.longestWait() + 5 && law.phase().code() < 2; i++) {
      run(1);
    }
    if (law.phase() != Phase.TRANSITION) {
      throw new AssertionError("the phase is " + law.phase() + " when the switch is due");
    }
    return run(steps);
  }

  Trace run(int steps) {
    var states = new Series.Builder(state.length, steps);
    var references = new Series.Builder(state.length, steps);
    for (int i = 0; i < steps; i++) {
      double[] measured =
          design.sensors().stream()
              .mapToDouble(s -> state[design.signals().indexOf(s)] + noise * random.nextGaussian())
              .toArray();
      double[] earlier = law.command();
      law.step(measured, enabled, delayed, design.gain());
      commands.add(law.command());
      advance(delayed ? earlier : law.command());
      states.add(state);
      references.add(law.reference());
    }
    return new Trace(states.build(), references.build());
  }

  private void advance(double[] command) {
    double p = parameter;
    double[] force = new double[state.length];
    for (int j = 0; j < command.length && !stuck; j++) {
      String name = design.actuators().get(j).name();
      if (name.equals("p")) {
        p = command[j];
      } else {
        force[design.signals().indexOf(name.substring(2))] = command[j];
      }
    }
    state = ode.step(state, p, force, design.step());
  }
}
