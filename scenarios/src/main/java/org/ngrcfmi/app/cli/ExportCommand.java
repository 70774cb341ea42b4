package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.predict.Doubts;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.tracking.RecordedPlant;
import org.ngrcfmi.app.tracking.TrackingStages;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.ModelicaPackage;
import org.ngrcfmi.export.TwinFmu;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.twin.StoredTwin;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = {
      "Designs a controller on a twin, and writes it as an FMU and a Modelica package.",
      "It follows a PLAN, or holds set points with --track. With --twin, the twin itself is the FMU.",
      "With --c, it writes the controller of a finished run as plain C."
    },
    footer = {
      "",
      "Examples:",
      "  ngrc export twin.json --track y=2:8 --actuator u=0:10",
      "  ngrc export twin.json --twin",
      "  ngrc export twin.json plan.json --out controller.fmu",
      "  ngrc export twin.json plan.json --actuator F --excitation recordings/excited/*.csv",
      "  ngrc export twin.json plan.json --scenario plant.yaml",
      "  ngrc export runs/reactor --c firmware/reactor"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "TWIN",
      description = "A twin.json from train or run. With --c, a run folder.")
  Path twinFile;

  @Parameters(
      index = "1",
      paramLabel = "PLAN",
      arity = "0..1",
      description = "A plan that this twin made.")
  @Nullable Path planFile;

  @Option(
      names = "--track",
      paramLabel = "SIGNAL=MIN:MAX",
      description = "A signal to hold at set points in this range. Repeat it for several.")
  List<String> track = new ArrayList<>();

  @Option(names = "--twin", description = "Writes the twin as an FMU, and no controller.")
  boolean twinItself;

  @Option(
      names = "--allow-untrusted",
      description = "With --track, goes on although the twin is poor or unsound.")
  boolean allowUntrusted;

  @Mixin DesignOptions design;
  @Mixin COptions plainC;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Default: controller.fmu, or twin.fmu.")
  @Nullable Path given;

  @Option(
      names = "--modelica",
      paramLabel = "DIR",
      description =
          "The Modelica package's folder and name. Default: modelica/NgrcController beside the FMU.")
  @Nullable Path modelica;

  @Option(names = "--force", description = "Replaces that file and that package, or the C files.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    if (plainC.areGiven()) {
      return plainC.export(twinFile, force, spec.commandLine());
    }
    if (Stream.of(planFile != null, !track.isEmpty(), twinItself).filter(asked -> asked).count()
        != 1) {
      throw new InvalidInputException("give one of a PLAN, --track SIGNAL=MIN:MAX and --twin");
    }
    Path out = requireNonNullElse(given, Path.of(twinItself ? "twin.fmu" : "controller.fmu"));
    OutputFolder.requireReplaceable(
        out, force, design.inputs(twinFile, requireNonNullElse(planFile, twinFile)));
    if (modelica != null && !ModelicaPackage.canBeNamed(modelica)) {
      throw new InvalidInputException(
          "--modelica must end in a Modelica name, such as SpeedControl");
    }
    if (modelica != null && !isFree(modelica)) {
      throw new InvalidInputException(modelica + " exists; choose another, or give --force");
    }
    if (planFile != null) {
      return transition(planFile, out);
    }
    if (design.needsPlan()) {
      throw new InvalidInputException(
          "--scenario and --excitation belong to a PLAN; with a plant, use 'ngrc run PLANT --track'");
    }
    return twinItself ? twin(out) : tracking(out);
  }

  private int twin(Path out) throws IOException {
    if (modelica != null || !design.actuators().isEmpty() || !design.assignments().isEmpty()) {
      throw new InvalidInputException(
          "--modelica, --actuator and --set belong to a controller, not to --twin");
    }
    StoredTwin stored = StoredTwin.read(twinFile);
    Optional.ofNullable(stored.measured())
        .flatMap(Doubts::of)
        .ifPresent(doubt -> spec.commandLine().getErr().println("warning: " + doubt));
    announce(out, TwinFmu.write(Simulator.of(stored), out));
    return 0;
  }

  private int tracking(Path out) throws IOException {
    Scenario scenario =
        Scenario.of("twin", twinFile.toString(), Map.of())
            .with(design.assignments())
            .given("--allow-untrusted", allowUntrusted ? true : null, "goal", "allow-untrusted");
    scenario = TrackOptions.apply(scenario, "--track", track, "goal", "track");
    scenario = TrackOptions.apply(scenario, "--actuator", design.actuators(), "plant", "actuators");
    try (var progress = new ConsoleProgress(spec.commandLine().getErr());
        var workspace = new Workspace(new ThreadsOption().workers(), progress)) {
      RecordedPlant plant = RecordedPlant.of(workspace, scenario, twinFile);
      var stages = new TrackingStages(scenario, plant, progress);
      ControllerFmu fmu = stages.design(note -> {}).controller();
      List<String> platforms = fmu.write(out);
      Verdict verdict = stages.verify(out);
      TrackingTable.print(
          spec.commandLine().getOut(), stages.result().design(), plant.measured(), verdict);
      announce(out, platforms);
      writeModelica(Handover.NONE, fmu, out);
      return verdict.passed() ? 0 : Failures.NOT_MET;
    }
  }

  private int transition(Path stored, Path out) throws IOException {
    Twin twin = Twin.read(twinFile);
    Plan plan = Plan.read(stored);
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException(stored + " was not made with " + twinFile + "; plan again");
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
    announce(out, platforms);
    writeModelica(equipment.handover(), fmu, out);
    return 0;
  }

  private void announce(Path out, List<String> platforms) {
    spec.commandLine()
        .getOut()
        .println("Wrote " + out + " for " + String.join(", ", platforms) + ", with sources");
  }

  private void writeModelica(Handover handover, ControllerFmu fmu, Path out) throws IOException {
    Path folder = modelica != null ? modelica : out.resolveSibling(RunFiles.MODELICA);
    PrintWriter notes = spec.commandLine().getErr();
    if (isFree(folder)) {
      handover.writeModelica(fmu, folder, note -> notes.println("note: " + note));
      spec.commandLine().getOut().println("Wrote the Modelica package " + folder);
    } else {
      notes.println("note: " + folder + " exists and was left; name another with --modelica");
    }
  }

  private boolean isFree(Path folder) {
    return !Files.exists(folder)
        || (Files.isDirectory(folder) && (force || !Files.exists(folder.resolve("package.mo"))));
  }
}
