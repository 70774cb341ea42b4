package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.ModelicaPackage;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description =
        "Designs the controller that follows a plan, and writes it as an FMU and a Modelica package.",
    footer = {
      "",
      "Examples:",
      "  ngrc export twin.json plan.json --out controller.fmu",
      "  ngrc export twin.json plan.json --actuator F --excitation recordings/excited/*.csv",
      "  ngrc export twin.json plan.json --scenario plant.yaml"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "TWIN", description = "The twin that made the plan.")
  Path twinFile;

  @Parameters(index = "1", paramLabel = "PLAN", description = "A plan from 'plan' or 'run'.")
  Path planFile;

  @Mixin DesignOptions design;

  @Option(names = "--out", paramLabel = "FILE", description = "Default: ${DEFAULT-VALUE}.")
  Path out = Path.of("controller.fmu");

  @Option(
      names = "--modelica",
      paramLabel = "DIR",
      description =
          "The Modelica package's folder and name. Default: modelica/NgrcController beside the FMU.")
  @Nullable Path modelica;

  @Option(names = "--force", description = "Replaces that file and that package.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    Twin twin = Twin.read(twinFile);
    Plan plan = Plan.read(planFile);
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException(planFile + " was not made with " + twinFile + "; plan again");
    }
    OutputFolder.requireReplaceable(out, force, design.inputs(twinFile, planFile));
    if (modelica != null && !ModelicaPackage.canBeNamed(modelica)) {
      throw new InvalidInputException(
          "--modelica must end in a Modelica name, such as SpeedControl");
    }
    if (modelica != null && !isFree(modelica)) {
      throw new InvalidInputException(modelica + " exists; choose another, or give --force");
    }
    Scenario scenario = design.scenario(twin);
    DesignOptions.Equipment equipment;
    try (var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      equipment = design.equipment(scenario, twin, plan.goal().restingInputs(twin), progress);
    }
    ControllerDesign controller = ControllerDesign.of(twin, plan, equipment.settings());
    ControllerFmu fmu =
        equipment.handover().labelled(ControllerFmu.of(controller).withOrigin(twin, plan));
    List<String> platforms = fmu.write(out);
    PrintWriter results = spec.commandLine().getOut();
    results.println("Law: " + controller.law().label());
    controller.reasons().forEach(reason -> results.println("  " + reason));
    results.println("Wrote " + out + " for " + String.join(", ", platforms) + ", with sources");
    Path folder = modelica != null ? modelica : out.resolveSibling(RunFiles.MODELICA);
    PrintWriter notes = spec.commandLine().getErr();
    if (isFree(folder)) {
      equipment.handover().writeModelica(fmu, folder, note -> notes.println("note: " + note));
      results.println("Wrote the Modelica package " + folder);
    } else {
      notes.println("note: " + folder + " exists and was left; name another with --modelica");
    }
    return 0;
  }

  private boolean isFree(Path folder) {
    return !Files.exists(folder)
        || (Files.isDirectory(folder) && (force || !Files.exists(folder.resolve("package.mo"))));
  }
}
