package org.ngrcfmi.app.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.ModelicaPackage;
import org.ngrcfmi.export.ModelicaSource;
import org.ngrcfmi.export.PlantDescription;

/**
 * What a controller's files take over from its plant.
 *
 * @param plant null if there is none, as with recordings alone
 * @param source null unless the plant came as Modelica source
 * @param start the plant's start values in the closed loop
 */
public record Handover(
    Map<String, ControllerFmu.Label> labels,
    @Nullable PlantDescription plant,
    @Nullable ModelicaSource source,
    Map<String, ?> start) {
  public static final Handover NONE = new Handover(Map.of(), null, null, Map.of());

  public static Handover of(
      Workspace.OpenPlant plant, Map<String, ControllerFmu.Label> labels, Map<String, ?> start)
      throws IOException {
    return new Handover(labels, PlantDescription.read(plant.file()), plant.source(), start);
  }

  public ControllerFmu labelled(ControllerFmu controller) {
    ControllerFmu labelled = controller.withLabels(labels);
    return plant == null ? labelled : labelled.withUnitsOf(plant);
  }

  /** Writes a controller's Modelica package, with a closed-loop example where there can be one. */
  public void writeModelica(ControllerFmu controller, Path folder, Consumer<String> warnings)
      throws IOException {
    ModelicaPackage modelica = ModelicaPackage.of(controller);
    if (plant != null && source != null) {
      try {
        modelica = modelica.withExample(source, plant, start);
      } catch (InvalidInputException e) {
        warnings.accept("the Modelica package has no closed-loop example: " + e.getMessage());
      }
    }
    modelica.write(folder);
  }
}
