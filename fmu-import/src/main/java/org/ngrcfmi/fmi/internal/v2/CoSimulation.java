package org.ngrcfmi.fmi.internal.v2;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Retry;
import org.ngrcfmi.fmi.internal.call.Routine;
import org.ngrcfmi.fmi.internal.call.Status;

/** Steps an FMI 2.0 co-simulation instance. */
final class CoSimulation implements Binding.Stepping {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  final Component component;
  final Routine doStep;
  final int subSteps;
  private final @Nullable SavedState saved;
  private final Buffer answer;
  private final Retry.Attempt attempt = this::attempt;
  private OptionalDouble endTime = OptionalDouble.empty();

  /** Without {@code saved}, a discarded step is a failure. */
  CoSimulation(Component component, int subSteps, @Nullable SavedState saved) {
    this.component = component;
    this.subSteps = subSteps;
    this.saved = saved;
    doStep = component.routine("fmi2DoStep");
    answer = component.allocate(1);
  }

  @Override
  public boolean step(double time, double size) {
    double part = size / subSteps;
    for (int i = 0; i < subSteps; i++) {
      if (!Retry.step(attempt, time + i * part, part)) {
        return false;
      }
    }
    component.instanceStatus.time(time + size);
    return true;
  }

  private Retry.Result attempt(double time, double size, boolean last) {
    component.instanceStatus.time(time);
    if (saved != null) {
      saved.save();
    }
    int status = doStep.doStep(time, size);
    if (Status.goesOn(status)) {
      return Retry.Result.COMPLETED;
    }
    if (status == Status.DISCARD && saved != null && !last && !terminated() && saved.restore()) {
      return Retry.Result.DISCARDED;
    }
    halt(status);
    return Retry.Result.ENDED_THE_RUN;
  }

  /**
   * Returns if a step that did not complete was the FMU's way to end the run, and throws if not.
   */
  void halt(int status) {
    if (status != Status.DISCARD || !terminated()) {
      doStep.check(status);
    }
    if (ask("fmi2GetRealStatus", LAST_SUCCESSFUL_TIME)) {
      endTime = OptionalDouble.of(answer.real(0));
    }
  }

  private boolean terminated() {
    return ask("fmi2GetBooleanStatus", TERMINATED) && answer.integer(0) != 0;
  }

  @Override
  public OptionalDouble endTime() {
    return endTime;
  }

  @Override
  public Optional<BlockStepper> fuse(List<Member> members, Wiring wiring) {
    return members.stream()
            .allMatch(
                m ->
                    m.stepping() instanceof CoSimulation one
                        && one.component.direct
                        && one.saved == null)
        ? Optional.of(new NativeStepper(members, wiring))
        : Optional.empty();
  }

  private boolean ask(String function, int kind) {
    return component
        .optionalRoutine(function)
        .map(routine -> Status.goesOn(routine.invoke(kind, answer.pointer)))
        .orElse(false);
  }
}
