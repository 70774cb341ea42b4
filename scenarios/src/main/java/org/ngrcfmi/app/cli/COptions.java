package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerSource;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The options of {@code export} that write a finished controller as plain C. */
final class COptions {
  private static final Set<String> ALLOWED = Set.of("--c", "--name", "--force");
  private static final String OTHER_RUNTIME =
      "another build of ngrc wrote %s. The C has its tables and this build's runtime, so the"
          + " commands may differ from that FMU's. 'ngrc tune' designs and tries it with this build";

  @Option(
      names = "--c",
      paramLabel = "DIR",
      description = "Writes the controller of a run folder, or a controller.fmu, as plain C99.")
  @Nullable Path folder;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "With --c, files and functions start with ngrc_NAME. Default: DIR's name.")
  @Nullable String name;

  boolean areGiven() {
    return folder != null || name != null;
  }

  int export(Path run, boolean force, CommandLine command) throws IOException {
    Path target = folder;
    if (target == null) {
      throw new InvalidInputException("--name belongs to --c DIR");
    }
    requireAlone(command.getParseResult());
    Path fmu = controllerOf(run);
    String folderName = String.valueOf(target.toAbsolutePath().normalize().getFileName());
    Map<String, String> files = ControllerSource.of(fmu, requireNonNullElse(name, folderName));
    if (!ControllerSource.hasSameRuntime(fmu)) {
      command.getErr().println("warning: " + OTHER_RUNTIME.formatted(fmu));
    }
    List<String> names = List.copyOf(files.keySet());
    try (OutputFolder out = open(target, names, force, fmu)) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.writeString(out.staging().resolve(file.getKey()), file.getValue());
      }
      out.commit();
    }
    command.getOut().println("Wrote " + String.join(", ", names) + " in " + target);
    return 0;
  }

  private static void requireAlone(ParseResult parsed) {
    if (parsed.matchedPositionals().size() > 1
        || !parsed.matchedOptions().stream().allMatch(o -> ALLOWED.contains(o.longestName()))) {
      throw new InvalidInputException(
          "--c takes a finished controller as it is, with only --name and --force;"
              + " change one with 'ngrc tune'");
    }
  }

  private static Path controllerOf(Path run) {
    if (!Files.exists(run)) {
      throw new InvalidInputException(run + ": no such file or folder");
    }
    Path fmu = Files.isDirectory(run) ? run.resolve(RunFiles.CONTROLLER) : run;
    if (!Files.isRegularFile(fmu) || !fmu.toString().endsWith(".fmu")) {
      throw new InvalidInputException(
          "--c takes a controller FMU, or a run folder with a %s, and %s is neither"
              .formatted(RunFiles.CONTROLLER, run));
    }
    return fmu;
  }

  private static OutputFolder open(Path target, List<String> names, boolean force, Path fmu)
      throws IOException {
    try {
      return new OutputFolder(target, names, force, List.of(fmu));
    } catch (InvalidInputException e) {
      String message = String.valueOf(e.getMessage());
      throw new InvalidInputException(message.replaceAll("(?<= )--out\\b", "--c"), e);
    }
  }
}
