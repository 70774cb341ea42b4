package org.ngrcfmi.fmi.internal.call;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.binary.Shim;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/** The continuous side of a model-exchange FMU: time, states, slopes and event indicators. */
public final class Equations implements HybridSystem {
  private final Component component;
  private final int states;
  private final Buffer values;
  private final Routine setTime;
  private final Routine setStates;
  private final Routine getStates;
  private final Routine getSlopes;
  private final Routine getIndicators;
  private final String getNominals;
  private final Model.Input followed;
  private final DoubleUnaryOperator[] trajectories;
  private final double[] inputs;
  private double earliest;
  private double latest;

  /**
   * @param functions the names of those that set the time and the states, and that get the states,
   *     the slopes, the indicators and the nominals
   * @param followed sets the inputs of {@code follow}
   */
  public Equations(
      Component component,
      ModelDescription description,
      List<String> functions,
      Model.Input followed,
      Collection<DoubleUnaryOperator> follow) {
    this.component = component;
    states = description.continuousStates();
    values = component.allocate(Math.max(states, description.eventIndicators()));
    setTime = component.routine(functions.get(0));
    // An FMU without states or indicators need not have the functions for them.
    setStates = states == 0 ? setTime : component.routine(functions.get(1));
    getStates = states == 0 ? setTime : component.routine(functions.get(2));
    getSlopes = states == 0 ? setTime : component.routine(functions.get(3));
    getIndicators =
        description.eventIndicators() == 0 ? setTime : component.routine(functions.get(4));
    getNominals = functions.get(5);
    this.followed = followed;
    trajectories = follow.toArray(DoubleUnaryOperator[]::new);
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
    component.optionalRoutine(getNominals).ifPresent(get -> read(get, target));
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
