package org.ngrcfmi.fmi.internal.v2;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.Shim;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/** The continuous side of a model-exchange FMU: time, states, slopes and event indicators. */
final class Equations implements HybridSystem {
  private final Component component;
  private final int states;
  private final Buffer values;
  private final Routine setTime;
  private final Routine setStates;
  private final Routine getStates;
  private final Routine getSlopes;
  private final Routine getIndicators;
  private final Port followed;
  private final DoubleUnaryOperator[] trajectories;
  private final double[] inputs;
  private double earliest;
  private double latest;

  Equations(
      Component component,
      ModelDescription description,
      Map<Variable, DoubleUnaryOperator> follow) {
    this.component = component;
    states = description.continuousStates();
    values = component.allocate(Math.max(states, description.eventIndicators()));
    setTime = component.routine("fmi2SetTime");
    // An FMU without states or indicators need not have the functions for them.
    setStates = states == 0 ? setTime : component.routine("fmi2SetContinuousStates");
    getStates = states == 0 ? setTime : component.routine("fmi2GetContinuousStates");
    getSlopes = states == 0 ? setTime : component.routine("fmi2GetDerivatives");
    getIndicators =
        description.eventIndicators() == 0 ? setTime : component.routine("fmi2GetEventIndicators");
    followed = Port.setting(component, List.copyOf(follow.keySet()));
    trajectories = follow.values().toArray(DoubleUnaryOperator[]::new);
    inputs = new double[trajectories.length];
  }

  @Override
  public boolean beginStep(double from, double to) {
    earliest = from;
    latest = Math.max(from, Math.nextDown(to));
    follow(from);
    return inputs.length > 0;
  }

  @Override
  public void slopes(double time, double[] state, double[] slopes) {
    if (states == 0) {
      return;
    }
    int status;
    if (component.direct && inputs.length == 0) {
      store(state);
      status =
          component.leave(
              Shim.ngrcSlopes(
                  setTime.address,
                  setStates.address,
                  getSlopes.address,
                  component.enter(),
                  time,
                  values.address,
                  states));
    } else {
      status = tryMove(time, state);
      status = Status.goesOn(status) ? getSlopes.vector(values, states) : status;
    }
    if (status == Status.DISCARD) {
      Arrays.fill(slopes, Double.NaN);
    } else {
      component.check(status, "the evaluation of the derivatives");
      load(slopes);
    }
  }

  @Override
  public void move(double time, double[] state) {
    setStates.check(tryMove(time, state));
  }

  @Override
  public void readStates(double[] target) {
    read(getStates, target);
  }

  @Override
  public void readIndicators(double[] target) {
    read(getIndicators, target);
  }

  @Override
  public void readNominals(double[] target) {
    component
        .optionalRoutine("fmi2GetNominalsOfContinuousStates")
        .ifPresent(get -> read(get, target));
    Arrays.setAll(
        target, i -> target[i] != 0 && Double.isFinite(target[i]) ? Math.abs(target[i]) : 1);
  }

  private int tryMove(double time, double[] state) {
    setTime.setTime(time);
    follow(time);
    store(state);
    return states == 0 ? Status.OK : setStates.vector(values, states);
  }

  private void follow(double time) {
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = trajectories[i].applyAsDouble(Math.max(earliest, Math.min(time, latest)));
    }
    followed.write(inputs);
  }

  private void read(Routine getter, double[] target) {
    if (target.length > 0) {
      getter.check(getter.vector(values, target.length));
      load(target);
    }
  }

  private void store(double[] source) {
    component.requireOpen();
    for (int i = 0; i < source.length; i++) {
      values.real(i, source[i]);
    }
  }

  private void load(double[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = values.real(i);
    }
  }
}
