package org.ngrcfmi.experiment;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.track.trial.Controller;

/** One run of an exported set-point controller, stepped as a co-simulation host would. */
final class FmuController implements Controller {
  private final FmuInstance instance;
  private final Model.Input inputs;
  private final Model.Input enable;
  private final Model.Output commands;
  private final Model.Output phase;
  private final double[] code = new double[1];
  private final double step;
  private long sample;

  FmuController(Fmu fmu, TrackingProblem problem, double step, boolean delayed) {
    this.step = step;
    instance =
        fmu.instance()
            .interfaceType(InterfaceType.CO_SIMULATION)
            .start(ControllerFmu.OUTPUT_DELAY, delayed ? 1 : 0)
            .create();
    inputs =
        instance.input(
            Stream.of(
                    problem.track().stream().map(range -> ControllerFmu.setPoint(range.name())),
                    problem.measured().stream().map(ControllerFmu::measurement),
                    problem.actuators().stream()
                        .filter(a -> problem.service().appliedInputs())
                        .map(a -> ControllerFmu.applied(a.name())),
                    problem.operation().moving().stream().map(Operation.Moving::input),
                    ControllerFmu.forecast(problem).stream()
                        .flatMap(
                            input ->
                                IntStream.rangeClosed(1, problem.operation().ahead(step))
                                    .mapToObj(k -> ControllerFmu.ahead(input, k))))
                .flatMap(names -> names)
                .toList());
    enable = instance.input(List.of(ControllerFmu.ENABLE));
    commands =
        instance.output(
            problem.actuators().stream().map(a -> ControllerFmu.command(a.name())).toList());
    phase = instance.output(List.of(ControllerFmu.PHASE));
    instance.beginInitialization(0);
    instance.endInitialization();
  }

  @Override
  public void enable(boolean enabled) {
    enable.write(new double[] {enabled ? 1 : 0});
  }

  @Override
  public int step(double[] values, double[] results) {
    inputs.write(values);
    instance.step(step * (double) sample++, step);
    commands.read(results, 0);
    phase.read(code, 0);
    return (int) code[0];
  }

  @Override
  public void close() {
    instance.close();
  }
}
