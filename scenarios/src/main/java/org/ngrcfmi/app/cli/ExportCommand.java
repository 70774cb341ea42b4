package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerFmu;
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
    description = "Designs the controller that follows a plan, and writes it as an FMU.",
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

  @Option(names = "--force", description = "Replaces that file.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    Twin twin = Twin.read(twinFile);
    Plan plan = Plan.read(planFile);
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException(planFile + " was not made with " + twinFile + "; plan again");
    }
    OutputFolder.requireReplaceable(out, force, design.inputs(twinFile, planFile));
    Scenario scenario = design.scenario(twin);
    DesignOptions.Equipment equipment;
    try (var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      equipment = design.equipment(scenario, twin, plan.goal().restingInputs(twin), progress);
    }
    ControllerDesign controller = ControllerDesign.of(twin, plan, equipment.settings());
    List<String> platforms =
        ControllerFmu.of(controller)
            .withOrigin(twin, plan)
            .withLabels(equipment.labels())
            .write(out);
    PrintWriter results = spec.commandLine().getOut();
    results.println("Law: " + controller.law().label());
    controller.reasons().forEach(reason -> results.println("  " + reason));
    results.println("Wrote " + out + " for " + String.join(", ", platforms) + ", with sources");
    return 0;
  }
}
