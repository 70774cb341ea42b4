package org.ngrcfmi.fmi.internal.v3;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;

/** Event iteration, for model exchange and for co-simulation with event mode. */
final class EventMode implements Binding.Events {
  private static final int MAX_ITERATIONS = 10_000;

  // The results of fmi3UpdateDiscreteStates, a word each.
  private static final int AGAIN = 0;
  private static final int TERMINATE = 1;
  private static final int NOMINALS_CHANGED = 2;
  private static final int STATES_CHANGED = 3;
  private static final int HAS_NEXT_TIME = 4;
  private static final int NEXT_TIME = 5;

  private final Component component;
  private final Routine enter;
  private final Routine update;
  private final Routine leave;
  private final @Nullable Routine completedStep;
  private final Buffer results;
  private double nextTime = Double.POSITIVE_INFINITY;
  private boolean terminated;

  /** {@code leave} is the function that ends event mode. */
  EventMode(Component component, String leave) {
    this.component = component;
    this.leave = component.routine(leave);
    enter = component.routine("fmi3EnterEventMode");
    update = component.routine("fmi3UpdateDiscreteStates");
    completedStep = component.optionalRoutine("fmi3CompletedIntegratorStep").orElse(null);
    results = component.allocate(NEXT_TIME + 1);
  }

  @Override
  public void enter() {
    enter.callWith(null);
  }

  @Override
  public boolean settle() {
    boolean nominalsChanged = false;
    int iterations = 0;
    do {
      if (iterations++ == MAX_ITERATIONS) {
        throw component.failure("an event did not settle in " + MAX_ITERATIONS + " iterations");
      }
      for (int i = 0; i <= NEXT_TIME; i++) {
        results.word(i, 0);
      }
      update.call(
          results.at(AGAIN),
          results.at(TERMINATE),
          results.at(NOMINALS_CHANGED),
          results.at(STATES_CHANGED),
          results.at(HAS_NEXT_TIME),
          results.at(NEXT_TIME));
      terminated |= results.word(TERMINATE) != 0;
      nominalsChanged |= results.word(NOMINALS_CHANGED) != 0;
    } while (results.word(AGAIN) != 0 && !terminated);
    nextTime =
        results.word(HAS_NEXT_TIME) != 0 ? results.real(NEXT_TIME) : Double.POSITIVE_INFINITY;
    if (!terminated) {
      leave.callWith(null);
    }
    return nominalsChanged;
  }

  @Override
  public boolean completeStep() {
    if (completedStep == null) {
      return false;
    }
    results.word(0, 0);
    completedStep.completedStep(results);
    terminated |= results.integer(1) != 0;
    return results.integer(0) != 0;
  }

  @Override
  public double nextTime() {
    return nextTime;
  }

  @Override
  public boolean terminated() {
    return terminated;
  }
}
