package org.ngrcfmi.fmi.internal.v2;

import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;

/** The discrete side of a model-exchange FMU: event iteration, and what the FMU asks for. */
final class EventMode implements Binding.Events {
  private static final int MAX_ITERATIONS = 10_000;

  // fmi2EventInfo is five ints and a double, which is aligned as the platform likes.
  private static final int AGAIN = 0;
  private static final int TERMINATE = 1;
  private static final int NOMINALS_CHANGED = 2;
  private static final int HAS_NEXT_TIME = 4;
  private static final int NEXT_TIME_OFFSET =
      Platform.is64Bit() || Platform.isWindows() || !Platform.isIntel() ? 24 : 20;

  private final Component component;
  private final Routine enter;
  private final Routine update;
  private final Routine leave;
  private final @Nullable Routine completedStep;
  private final Buffer info;
  private final Buffer flags;
  private double nextTime = Double.POSITIVE_INFINITY;
  private boolean terminated;

  EventMode(Component component) {
    this.component = component;
    enter = component.routine("fmi2EnterEventMode");
    update = component.routine("fmi2NewDiscreteStates");
    leave = component.routine("fmi2EnterContinuousTimeMode");
    completedStep = component.optionalRoutine("fmi2CompletedIntegratorStep").orElse(null);
    info = component.allocate(4);
    flags = component.allocate(1);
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
      update.callWith(info);
      terminated |= info.integer(TERMINATE) != 0;
      nominalsChanged |= info.integer(NOMINALS_CHANGED) != 0;
    } while (info.integer(AGAIN) != 0 && !terminated);
    nextTime =
        info.integer(HAS_NEXT_TIME) != 0 ? info.realAt(NEXT_TIME_OFFSET) : Double.POSITIVE_INFINITY;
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
    flags.word(0, 0);
    completedStep.completedStep(flags);
    terminated |= flags.integer(1) != 0;
    return flags.integer(0) != 0;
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
