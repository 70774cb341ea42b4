package org.ngrcfmi.app.transition.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.cosim.Signal;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.twin.Schedule;

/**
 * The plant and the controller FMU, wired for trials. Rows hold the plant's true signals, and under
 * control then the {@link #controllerColumns}.
 */
final class TrialLoop {
  /**
   * How a trial went.
   *
   * @param warmUp the row at which the controller was enabled, or the parameter switched
   * @param failure why it ended early, or null
   */
  record Ending(int warmUp, @Nullable String failure) {}

  private final TrialSetup setup;
  private final Fmu plant;
  private final @Nullable Fmu controller;

  TrialLoop(TrialSetup setup, Models models) {
    this.setup = setup;
    plant = setup.plant().opened();
    controller = setup.controller() == null ? null : models.controller(setup.controller().file());
  }

  /** The references, the commands and the phase; none without control. */
  List<String> controllerColumns() {
    List<String> names = new ArrayList<>();
    if (setup.controller() != null) {
      setup.plant().settings().signals().forEach(s -> names.add(ControllerFmu.reference(s)));
      setup.controller().actuators().forEach(a -> names.add(ControllerFmu.command(a.name())));
      names.add(ControllerFmu.PHASE);
    }
    return names;
  }

  /**
   * Runs one trial.
   *
   * @throws ModelFailedException if an FMU reports an error
   */
  Ending run(int trial, Change change, Observer observer) {
    var draws = new Draws(setup.seed(), Draws.Purpose.TRIAL, trial);
    int warmUp = draws.whole(setup.warmUp());
    Schedule schedule = setup.schedule(trial);
    String parameter = setup.plant().settings().parameter();
    double step = setup.plant().settings().step();
    Signal wanted = (n, time) -> schedule.at((n - warmUp) * step);
    Map<String, Object> start = setup.start(draws, change);
    start.put(
        parameter, controller != null || setup.switchable() ? schedule.first() : schedule.last());
    try (FmuInstance model = setup.plant().instance(plant, start).create();
        FmuInstance law = controller == null ? null : instantiate(controller)) {
      var master = new Orchestrator(step, setup.trials().order());
      Model commands = law == null ? null : add(master, law, change.delay());
      setup.plant().watch(master.add(model), model);
      if (law != null && commands != null) {
        sense(master, law, model, draws, change.noise());
        actuate(master, commands, model, change.load(), warmUp);
        master.observe(law, controllerColumns());
        master.drive(law, ControllerFmu.ENABLE, (n, time) -> n >= warmUp ? 1 : 0);
        if (setup.sequences() != null) {
          master.drive(law, ControllerFmu.setPoint(parameter), wanted);
        }
      } else if (setup.switchable()) {
        master.drive(model, parameter, wanted);
      }
      Outcome outcome = master.run((long) warmUp + setup.stepsAfterWarmUp(), observer);
      return new Ending(
          warmUp,
          outcome.completed()
              ? null
              : setup.plant().reason(outcome) + " at t = " + Numbers.plain(outcome.time()) + " s");
    }
  }

  private FmuInstance instantiate(Fmu fmu) {
    return fmu.instance()
        .interfaceType(InterfaceType.CO_SIMULATION)
        .start(ControllerFmu.OUTPUT_DELAY, setup.trials().outputDelay())
        .create();
  }

  private void sense(
      Orchestrator master, Model law, Model model, Draws draws, double furtherNoise) {
    for (ControlSettings.Sensor sensor : wiring().sensors()) {
      String input = ControllerFmu.measurement(sensor.signal());
      double usual =
          setup
              .usual()
              .get(setup.plant().settings().signals().indexOf(sensor.signal()))
              .deviation();
      double noise = Math.hypot(sensor.noise(), furtherNoise * usual);
      if (noise > 0) {
        master.connect(model, sensor.signal(), law, input, draws.noise(noise));
      } else {
        master.connect(model, sensor.signal(), law, input);
      }
    }
  }

  /** A load arrives when the controller is enabled. */
  private void actuate(Orchestrator master, Model commands, Model model, double load, int enabled) {
    for (int j = 0; j < wiring().actuators().size(); j++) {
      String name = wiring().actuators().get(j).name();
      if (load != 0) {
        double offset = load * wiring().scales().get(j);
        master.connect(
            commands,
            ControllerFmu.command(name),
            model,
            name,
            (n, time) -> n >= enabled ? offset : 0);
      } else {
        master.connect(commands, ControllerFmu.command(name), model, name);
      }
    }
  }

  /** Adds the controller, and returns where its commands come out. */
  private Model add(Orchestrator master, Model law, int delay) {
    if (delay == 0) {
      master.add(law);
      return law;
    }
    List<String> names =
        wiring().actuators().stream().map(a -> ControllerFmu.command(a.name())).toList();
    var line =
        new DelayLine(
            names, wiring().actuators().stream().mapToDouble(Actuator::neutral).toArray(), delay);
    master.add(line).add(law);
    names.forEach(name -> master.connect(law, name, line, DelayLine.in(name)));
    return line;
  }

  private TrialSetup.Controller wiring() {
    return Objects.requireNonNull(setup.controller());
  }
}
