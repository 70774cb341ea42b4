package org.ngrcfmi.fmi.internal.v3;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.TimeEvents;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Retry;
import org.ngrcfmi.fmi.internal.call.Routine;
import org.ngrcfmi.fmi.internal.call.Status;

/** Steps an FMI 3.0 co-simulation instance through early returns and events. */
final class CoSimulation implements Binding.Stepping {
  /** An FMU that returns this often without reaching the end of a step never will. */
  private static final int MAX_RETURNS = 1_000_000;

  // The results of fmi3DoStep, a word each.
  private static final int EVENT = 0;
  private static final int TERMINATE = 1;
  private static final int EARLY = 2;
  private static final int REACHED = 3;

  private final Component component;
  private final InstanceSettings settings;
  private final @Nullable EventMode events;
  private final @Nullable TimeEvents timeEvents;
  private final Routine doStep;
  private final Buffer results;
  private final Retry.Attempt attempt = this::attempt;
  private double now;
  private boolean running;
  private boolean ended;

  CoSimulation(Component component, InstanceSettings settings, boolean eventMode) {
    this.component = component;
    this.settings = settings;
    events = eventMode ? new EventMode(component, "fmi3EnterStepMode") : null;
    timeEvents = events == null ? null : new TimeEvents(events, component::failure);
    doStep = component.routine("fmi3DoStep");
    results = component.allocate(REACHED + 1);
  }

  /** Initialisation ends in event mode, where that is used. */
  void begin(double startTime) {
    now = startTime;
    running = true;
    settle();
  }

  /** With event mode, a change of a discrete input or a tunable parameter is an event. */
  Model.Input withEvents(Model.Input setter, List<Variable> variables) {
    int[] discrete =
        IntStream.range(0, variables.size())
            .filter(i -> !variables.get(i).isContinuous())
            .toArray();
    EventMode mode = events;
    if (mode == null || discrete.length == 0) {
      return setter;
    }
    double[] held = new double[variables.size()];
    Arrays.fill(held, Double.NaN);
    return values -> {
      boolean changed = false;
      for (int i : discrete) {
        changed |= values[i] != held[i];
        held[i] = values[i];
      }
      if (ended) {
        return;
      }
      if (changed && running) {
        mode.enter();
        setter.write(values);
        settle();
      } else {
        setter.write(values);
      }
    };
  }

  @Override
  public boolean step(double time, double size) {
    double part = size / settings.subSteps();
    for (int i = 0; i < settings.subSteps() && !ended; i++) {
      Retry.step(attempt, time + i * part, part);
    }
    component.instanceStatus.time(now);
    return !ended;
  }

  private Retry.Result attempt(double time, double size, boolean last) {
    double end = time + size;
    double slack = Math.max(8 * Math.ulp(end), 1e-10 * size);
    // After early returns, the halves of a discarded step may lie behind the FMU in part or whole.
    double from = now > time + slack ? now : time;
    for (int returns = 0; from < end - slack && !ended; returns++) {
      if (returns == MAX_RETURNS) {
        throw component.failure("one step was cut short " + MAX_RETURNS + " times");
      }
      for (int i = 0; i <= EARLY; i++) {
        results.word(i, 0);
      }
      double target = stop(from + slack, end - slack, end);
      results.real(REACHED, target);
      component.instanceStatus.time(from);
      int status =
          doStep.doStep(from, from == time && target == end ? size : target - from, results);
      ended = results.word(TERMINATE) != 0;
      if (status == Status.DISCARD
          && !ended
          && !last
          && settings.capabilities().variableStepSize()) {
        return Retry.Result.DISCARDED;
      }
      if (status != Status.DISCARD || !ended) {
        doStep.check(status);
      }
      now = results.word(EARLY) != 0 || ended ? results.real(REACHED) : target;
      from = now;
      if (events != null && timeEvents != null && !ended) {
        // An event within rounding of this instant is at it.
        now = Math.abs(events.nextTime() - now) <= slack ? Math.max(now, events.nextTime()) : now;
        if (timeEvents.reached(now) || results.word(EVENT) != 0) {
          events.enter();
          settle();
        }
      }
    }
    return ended ? Retry.Result.ENDED_THE_RUN : Retry.Result.COMPLETED;
  }

  /**
   * An FMU need not return early for a time event that it has announced, so the step ends there.
   */
  private double stop(double after, double before, double end) {
    double event = events == null ? end : events.nextTime();
    return settings.capabilities().variableStepSize() && event > after && event < before
        ? event
        : end;
  }

  private void settle() {
    if (events != null && timeEvents != null) {
      timeEvents.settle(now);
      ended = events.terminated();
    }
  }

  @Override
  public OptionalDouble endTime() {
    return ended ? OptionalDouble.of(now) : OptionalDouble.empty();
  }

  @Override
  public Optional<BlockStepper> fuse(List<Member> members, Wiring wiring) {
    return Optional.empty();
  }
}
