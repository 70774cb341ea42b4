package org.ngrcfmi.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.draft.Draft;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.fmi.Fmu;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description = "Writes a commented scenario file for a plant, without running its code.",
    footer = {
      "",
      "Examples:",
      "  ngrc init Plant.fmu",
      "  ngrc init Plant.fmu --parameter load --out studies/plant.yaml"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FMU",
      description = "An FMI 2.0 FMU, or the name of a shipped one, which is then copied here.")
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

  @Override
  public Integer call() throws IOException {
    String name = String.valueOf(file.toAbsolutePath().normalize().getFileName());
    Path scenario = out != null ? out : Path.of(name.replaceFirst("(?i)\\.fmu$", "") + ".yaml");
    OutputFolder.requireReplaceable(scenario, force, List.of(file));
    PrintWriter results = spec.commandLine().getOut();
    if (!Files.exists(file) && name.endsWith(".fmu") && ShippedPlants.contains(file.toString())) {
      results.println("Copied the shipped plant " + ShippedPlants.copy(name, file));
    }
    try (Fmu fmu = Fmu.open(file)) {
      var draft = new Draft(fmu, parameter);
      byte[] text = draft.yaml(seenFrom(scenario)).getBytes(UTF_8);
      AtomicFile.write(scenario, stream -> stream.write(text));
      draft.remarks().forEach(results::println);
    }
    results.println("Wrote " + scenario + ". Set its training values and its goal, then run it.");
    return 0;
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
