package org.ngrcfmi.app.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.draft.Draft;
import org.ngrcfmi.app.draft.StepSuggestion;
import org.ngrcfmi.app.draft.TrackingDraft;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.scenario.FmuVariables;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description = "Writes a commented scenario file for a plant.",
    footer = {
      "",
      "Examples:",
      "  ngrc init Plant.fmu --track T=320:365",
      "  ngrc init Plant.fmu",
      "  ngrc init Plant.fmu --parameter load --out studies/plant.yaml"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PLANT",
      description =
          "An FMU, a Modelica file, or the name of a shipped one, which is then copied here.")
  Path file;

  @Option(
      names = "--parameter",
      paramLabel = "NAME",
      description = "The input or parameter that decides the regime. Default: a guess.")
  @Nullable String parameter;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Default: the FMU's name with .yaml, in this folder.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replaces that file.")
  boolean force;

  @Mixin TrackOptions goal;
  @Mixin ModelOption model;

  @Override
  public Integer call() throws IOException {
    Scenario plant =
        goal.applyTo(
            Scenario.ofModel(file.toString()).given("--model", model.name, "plant", "model"));
    Path scenario = out != null ? out : Path.of(plant.name() + ".yaml");
    OutputFolder.requireReplaceable(scenario, force, List.of(file));
    if (goal.tracks() && parameter != null) {
      throw new InvalidInputException(
          "--parameter is for a transition, and cannot go with --track");
    }
    PrintWriter results = spec.commandLine().getOut();
    if (!Files.exists(file) && ShippedPlants.contains(file.toString())) {
      results.println("Copied the shipped plant " + ShippedPlants.copy(file.toString(), file));
    }
    String text;
    try (var progress = new ConsoleProgress(spec.commandLine().getErr());
        var workspace = new Workspace(1, progress)) {
      Workspace.OpenPlant opened = workspace.plant(plant);
      text =
          goal.tracks()
              ? new TrackingDraft(
                      opened.fmu(),
                      TrackingOptions.read(
                          plant, new FmuVariables(plant, opened.fmu(), opened.file())))
                  .yaml(seenFrom(scenario), modelLine())
              : transition(workspace, opened.fmu(), seenFrom(scenario));
    }
    AtomicFile.writeText(scenario, text);
    String next =
        goal.tracks()
            ? "Run it with 'ngrc run'."
            : "Set its training values and its goal, then run it.";
    results.println("Wrote " + scenario + ". " + next);
    return 0;
  }

  private String transition(Workspace workspace, Fmu fmu, String plantFile) throws IOException {
    var draft = new Draft(fmu, parameter);
    Scenario first =
        Scenario.parse(draft.yaml(file.toString(), modelLine(), Optional.empty()), "the draft");
    Optional<Double> step = StepSuggestion.step(workspace, first);
    PrintWriter results = spec.commandLine().getOut();
    draft.remarks().forEach(results::println);
    if (step.isEmpty()) {
      results.println("The plant showed no time scale here, so set plant.step yourself.");
    }
    return draft.yaml(plantFile, modelLine(), step);
  }

  private String modelLine() {
    return model.name == null ? "" : "  model: " + Scenario.quoted(model.name) + "\n";
  }

  private String seenFrom(Path scenario) {
    Path plant = file.toAbsolutePath().normalize();
    Path folder = scenario.toAbsolutePath().normalize().getParent();
    boolean related = folder != null && Objects.equals(folder.getRoot(), plant.getRoot());
    String path =
        related ? Objects.requireNonNull(folder).relativize(plant).toString() : "" + plant;
    return path.isEmpty() ? "." : path.replace(File.separatorChar, '/');
  }
}
