package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.internal.Archive;

/**
 * Writes a plant and its controller as one SSP package, wired and ready to run: of version 1.0, or
 * 2.0 for a plant of FMI 3.0. Immutable. The components are named {@code plant} and {@code
 * controller}.
 */
public final class SystemSsp {
  private final Parts parts;
  private final Map<String, ?> plantStart;
  private final Map<String, ?> controllerStart;
  private final double stopTime;
  private final boolean modelExchange;

  private record Parts(Path plant, Path controller, Packable design, int subSteps) {}

  private SystemSsp(
      Parts parts,
      Map<String, ?> plantStart,
      Map<String, ?> controllerStart,
      double stopTime,
      boolean modelExchange) {
    this.parts = parts;
    this.plantStart = new TreeMap<>(plantStart);
    this.controllerStart = new TreeMap<>(controllerStart);
    this.stopTime = stopTime;
    this.modelExchange = modelExchange;
  }

  /** Wires the design's sensors and actuators between two FMU files. */
  public static SystemSsp of(Path plantFmu, Path controllerFmu, ControllerDesign design) {
    return of(new Parts(plantFmu, controllerFmu, new PackableTransition(design, null), 1));
  }

  /** The same for a set-point controller. Its set points and disturbances are left unwired. */
  public static SystemSsp of(Path plantFmu, Path controllerFmu, TrackingDesign design) {
    return of(new Parts(plantFmu, controllerFmu, new PackableTracking(design, List.of()), 1));
  }

  private static SystemSsp of(Parts parts) {
    return new SystemSsp(parts, Map.of(), Map.of(), parts.design.stopTime(), false);
  }

  /** Start values of the plant's variables: numbers, Booleans or text, to suit their types. */
  public SystemSsp withPlantStart(Map<String, ?> values) {
    return new SystemSsp(parts, values, controllerStart, stopTime, modelExchange);
  }

  /** Start values of the controller's variables. Its defaults suit a Jacobi master. */
  public SystemSsp withControllerStart(Map<String, ?> values) {
    return new SystemSsp(parts, plantStart, values, stopTime, modelExchange);
  }

  public SystemSsp withStopTime(double seconds) {
    if (!(seconds > 0) || Double.isInfinite(seconds)) {
      throw new InvalidInputException("the stop time must be positive, not " + seconds);
    }
    return new SystemSsp(parts, plantStart, controllerStart, seconds, modelExchange);
  }

  /**
   * Whether hosts should integrate the plant's equations even if it can step itself. Choose the
   * interface through which the twin's training data was recorded.
   */
  public SystemSsp withModelExchange(boolean wanted) {
    return new SystemSsp(parts, plantStart, controllerStart, stopTime, wanted);
  }

  /** Lets hosts take this many steps in each of the controller's samples. */
  public SystemSsp withSubSteps(int count) {
    if (count < 1) {
      throw new InvalidInputException("the number of sub-steps must be at least 1, not " + count);
    }
    var finer = new Parts(parts.plant, parts.controller, parts.design, count);
    return new SystemSsp(finer, plantStart, controllerStart, stopTime, modelExchange);
  }

  /**
   * Replaces {@code file} atomically.
   *
   * @return a warning for each connection that SSP does not provide for, and some hosts will refuse
   * @throws InvalidInputException if an FMU lacks a variable, or a start value does not suit it
   */
  public List<String> write(Path file) throws IOException {
    SspComponent plant = new SspComponent("plant", parts.plant);
    SspComponent controller = new SspComponent("controller", parts.controller);
    SystemStructure system =
        new SystemStructure(
            plant.version3 ? "2.0" : "1.0",
            plant.modelExchange && (modelExchange || !plant.coSimulation));
    for (String signal : parts.design.sensors()) {
      system.connect(plant, signal, controller, ControllerFmu.measurement(signal));
    }
    for (Actuator actuator : parts.design.actuators()) {
      system.connect(controller, ControllerFmu.command(actuator.name()), plant, actuator.name());
      if (parts.design.isTold()) {
        system.connect(
            controller,
            ControllerFmu.command(actuator.name()),
            controller,
            ControllerFmu.applied(actuator.name()));
      }
    }
    system.addPlant(plant, plantStart);
    system.addController(controller, controllerStart);
    new Archive()
        .put("SystemStructure.ssd", system.document(parts.design.step() / parts.subSteps, stopTime))
        .put(plant.source(), Files.readAllBytes(plant.file))
        .put(controller.source(), Files.readAllBytes(controller.file))
        .writeZip(file);
    return system.warnings();
  }
}
