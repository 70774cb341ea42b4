package org.ngrcfmi.fmi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ngrcfmi.cosim.internal.BlockStepper;
import org.ngrcfmi.cosim.internal.Fusible;
import org.ngrcfmi.cosim.internal.Wiring;

/** An FMU that steps itself. */
final class CoSimulationInstance extends FmuInstance implements Fusible {
  private final Binding.Stepping stepping;

  CoSimulationInstance(Fmu fmu, InstanceSettings settings, Binding.Calls calls) {
    super(fmu, settings, calls);
    stepping = calls.coSimulation();
  }

  @Override
  public boolean step(double time, double size) {
    return stepping.step(time, size);
  }

  @Override
  public OptionalDouble endTime() {
    return stepping.endTime();
  }

  @Override
  public Optional<BlockStepper> fuse(List<?> models, Wiring wiring) {
    List<Binding.Stepping.Member> members = new ArrayList<>();
    for (Object model : models) {
      if (!(model instanceof CoSimulationInstance one)) {
        return Optional.empty();
      }
      Wiring.Stage stage = wiring.stages().get(members.size());
      members.add(
          new Binding.Stepping.Member(
              one.stepping, one.drivable(stage.inputNames()), one.numeric(stage.outputs())));
    }
    return stepping.fuse(members, wiring);
  }
}
