package org.ngrcfmi.app.run;

import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.export.ModelicaPackage;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;
import org.ngrcfmi.track.Margins;

/** Takes any scenario from its source to its evidence, and fills its run folder. */
public record RunPipeline(
    Scenario scenario, OutputFolder folder, RunProgress progress, Reporter reporter) {
  /** Adds the report to a folder that holds the run's other files. */
  @FunctionalInterface
  public interface Reporter {
    void write(Path folder) throws IOException;
  }

  /** If the run stops before the trials, the folder says why, unless it holds an earlier run. */
  public Summary execute(Stages stages) throws IOException {
    Path staging = folder.staging();
    List<String> notes = new ArrayList<>();
    Stages.Design design;
    try {
      design = stages.design(notes::add);
    } catch (GoalNotMetException | NoSuchWindowException e) {
      if (!folder.holdsEarlierFiles()) {
        String reason = "The run stopped: " + e.getMessage();
        finish(
            stages,
            new Stages.Findings(false, reason, null, null, null, null, null, null),
            null,
            notes);
      }
      throw e;
    }
    Path controller = staging.resolve(RunFiles.CONTROLLER);
    List<String> platforms = design.controller().write(controller);
    design
        .system()
        .apply(controller)
        .write(staging.resolve(RunFiles.SYSTEM))
        .forEach(progress::warn);
    design
        .handover()
        .writeModelica(design.controller(), staging.resolve(RunFiles.MODELICA), progress::warn);
    ModelicaPackage.of(design.controller()).writeZip(staging.resolve(RunFiles.MODELICA_ZIP));
    Stages.Findings findings = stages.tryOut(staging, platforms);
    Margins margins = null;
    if (scenario.wantsMargins()) {
      progress.begin("Finding the margins", 1);
      margins = stages.margins(staging);
    }
    progress.begin("Writing the results", 1);
    return finish(stages, findings, margins, notes);
  }

  private static List<Summary.Quantity> described(Stages stages, Margins margins) {
    List<String> names = margins.parameters().stream().map(Margins.OfParameter::name).toList();
    var labels = new Labels(names.stream().distinct().collect(toMap(name -> name, stages::label)));
    return names.stream().map(labels::quantity).toList();
  }

  private Summary finish(
      Stages stages, Stages.Findings found, @Nullable Margins margins, List<String> notes)
      throws IOException {
    Path staging = folder.staging();
    AtomicFile.writeText(staging.resolve(RunFiles.SCENARIO), stages.keep(staging).yaml());
    var summary =
        new Summary(
            scenario.name(),
            scenario.description(),
            found.control() == null
                ? Summary.Status.STOPPED
                : found.met() ? Summary.Status.MET : Summary.Status.NOT_MET,
            found.verdict(),
            found.controlled(),
            found.uncontrolled(),
            stages.plant().withChanged(margins == null ? null : described(stages, margins)),
            stages.twin(),
            found.goal(),
            found.control(),
            found.tracking(),
            found.baseline(),
            margins,
            found.control() == null ? null : RunFiles.controllerDigest(staging),
            notes.isEmpty() ? null : String.join(" ", notes),
            progress.warnings());
    summary.write(staging.resolve(RunFiles.SUMMARY));
    reporter.write(staging);
    folder.commit();
    return summary;
  }
}
