package org.ngrcfmi.fmi.internal.v2;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Wiring;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.internal.binary.Buffer;

/** Steps an FMI 2.0 co-simulation instance. */
final class CoSimulation implements Binding.Stepping {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  final Component component;
  final Routine doStep;
  final int subSteps;
  private OptionalDouble endTime = OptionalDouble.empty();

  CoSimulation(Component component, int subSteps) {
    this.component = component;
    this.subSteps = subSteps;
    doStep = component.routine("fmi2DoStep");
  }

  @Override
  public boolean step(double time, double size) {
    double part = size / subSteps;
    for (int i = 0; i < subSteps; i++) {
      double from = time + i * part;
      component.instanceStatus.time(from);
      int status = doStep.doStep(from, part);
      if (!Status.goesOn(status)) {
        halt(status);
        return false;
      }
    }
    component.instanceStatus.time(time + size);
    return true;
  }

  /**
   * Returns if a step that did not complete was the FMU's way to end the run, and throws if not.
   */
  void halt(int status) {
    Buffer answer = component.allocate(1);
    if (status != Status.DISCARD
        || !ask("fmi2GetBooleanStatus", TERMINATED, answer)
        || answer.integer(0) == 0) {
      doStep.check(status);
    }
    if (ask("fmi2GetRealStatus", LAST_SUCCESSFUL_TIME, answer)) {
      endTime = OptionalDouble.of(answer.real(0));
    }
  }

  @Override
  public OptionalDouble endTime() {
    return endTime;
  }

  @Override
  public Optional<BlockStepper> fuse(List<Member> members, Wiring wiring) {
    return members.stream()
            .allMatch(m -> m.stepping() instanceof CoSimulation one && one.component.direct)
        ? Optional.of(new NativeStepper(members, wiring))
        : Optional.empty();
  }

  private boolean ask(String function, int kind, Buffer answer) {
    return component
        .optionalRoutine(function)
        .map(routine -> Status.goesOn(routine.invoke(kind, answer.pointer)))
        .orElse(false);
  }
}
