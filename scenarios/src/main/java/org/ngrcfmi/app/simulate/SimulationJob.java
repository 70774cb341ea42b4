package org.ngrcfmi.app.simulate;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Variable.Causality;
import org.ngrcfmi.ssp.Assembly;
import org.ngrcfmi.ssp.Part;
import org.ngrcfmi.ssp.Part.Pin;
import org.ngrcfmi.ssp.Placement;
import org.ngrcfmi.worker.Job;

/** The worker's side of a simulation. Every setting is checked before any FMU is loaded. */
final class SimulationJob implements Job {
  /** The share of a step by which its start may miss the time of an input row through rounding. */
  private static final double ROUNDING = 1e-9;

  private final SimulationRequest request;
  private final Assembly assembly;

  SimulationJob(byte[] configuration) throws IOException, ClassNotFoundException {
    request = SimulationRequest.fromBytes(configuration);
    assembly = Assembly.open(Path.of(request.model()), request.startValues(), Notes::say);
  }

  @Override
  public void run(int task, OutputStream result) {
    assembly.parts().forEach(this::configure);
    Timing timing = Timing.of(request.times(), assembly);
    RowWriter rows = new RowWriter(assembly, outputNames(), timing, result);
    String inputFile = request.inputFile();
    Orchestrator master =
        wire(
            timing,
            inputFile == null
                ? Map.of()
                : InputFile.read(Path.of(inputFile), request.inputTime(), assembly),
            rows);
    Outcome outcome = master.runUntil(timing.stop(), rows);
    if (!outcome.completed()) {
      Notes.say(
          outcome.culprit() + " ended the run at t = " + Numbers.plain(outcome.time()) + " s");
    }
  }

  @Override
  public void close() {
    assembly.close();
  }

  private void configure(Part part) {
    SimulationRequest.Method method = request.method();
    if (method.interfaceType() != null) {
      part.choose(method.interfaceType());
    }
    if (method.tolerance() != null) {
      part.settings().tolerance(method.tolerance());
    }
    if (request.fmiLogging()) {
      part.settings().traceCalls(call -> System.err.println(part.prefix() + call));
    }
    part.settings()
        .solver(method.solver())
        .debugLogging(request.debugLogging())
        .log(System.err::println)
        .requireBinary();
    part.explainChoice(Notes::say);
  }

  private List<String> outputNames() {
    if (!request.outputVariables().isEmpty()) {
      return request.outputVariables().stream()
          .flatMap(name -> assembly.expand(name).stream())
          .toList();
    }
    List<String> outputs = assembly.namesOf(pin -> pin.variable().causality() == Causality.OUTPUT);
    if (!outputs.isEmpty()) {
      return outputs;
    }
    Notes.say("there are no outputs, so all local variables are written; see --output-variables");
    return assembly.namesOf(pin -> pin.variable().causality() == Causality.LOCAL);
  }

  private Orchestrator wire(Timing timing, Map<Pin, Trajectory> inputs, RowWriter rows) {
    inputs.values().stream()
        .findAny()
        .filter(input -> input.firstTime() > timing.stop())
        .ifPresent(
            input ->
                Notes.say(
                    "the input file begins at t = %s s, after the run's end, so only its first row acts; see --start-time"
                        .formatted(Numbers.plain(input.firstTime()))));
    Map<Pin, Trajectory> held = new LinkedHashMap<>();
    inputs.forEach(
        (pin, trajectory) -> {
          if (pin.part().type() == InterfaceType.MODEL_EXCHANGE && pin.variable().isContinuous()) {
            pin.part().settings().follow(pin.name(), trajectory::at);
          } else {
            held.put(pin, trajectory);
          }
        });
    Orchestrator master =
        new Orchestrator(timing.step(), Order.JACOBI).startTime(timing.start()).stepByDifferences();
    if (!assembly.isSystem() && assembly.parts().stream().allMatch(Part::takesAnyStep)) {
      master.extraPoints(inputs.values().stream().flatMapToDouble(Trajectory::jumps).toArray());
    }
    assembly.parts().forEach(part -> part.settings().stopTime(timing.stop()));
    var placement = new Placement(assembly, master, Notes::say);
    rows.attach(master, placement);
    double slack = ROUNDING * timing.step();
    held.forEach(
        (pin, trajectory) -> placement.drive(pin, (step, time) -> trajectory.at(time, slack)));
    return master;
  }
}
