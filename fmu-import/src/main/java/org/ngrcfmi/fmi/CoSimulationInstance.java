package org.ngrcfmi.fmi;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Fusible;
import org.ngrcfmi.cosim.internal.Wiring;

/** An FMU that steps itself. */
final class CoSimulationInstance extends FmuInstance implements Fusible {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  final Routine doStep;

  CoSimulationInstance(Fmu fmu, InstanceSettings settings, Component component) {
    super(fmu, settings, component);
    doStep = component.routine("fmi2DoStep");
  }

  @Override
  public boolean step(double time, double size) {
    double part = size / settings.subSteps();
    for (int i = 0; i < settings.subSteps(); i++) {
      double from = time + i * part;
      component.whereabouts.time(from);
      int status = doStep.doStep(from, part);
      if (!Status.goesOn(status)) {
        halt(status);
        return false;
      }
    }
    component.whereabouts.time(time + size);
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
  public Optional<BlockStepper> fuse(List<?> models, Wiring wiring) {
    if (!models.stream()
        .allMatch(m -> m instanceof CoSimulationInstance one && one.component.direct)) {
      return Optional.empty();
    }
    return Optional.of(
        new NativeStepper(models.stream().map(CoSimulationInstance.class::cast).toList(), wiring));
  }

  private boolean ask(String function, int kind, Buffer answer) {
    return component
        .optionalRoutine(function)
        .map(routine -> Status.goesOn(routine.invoke(kind, answer.pointer)))
        .orElse(false);
  }
}
