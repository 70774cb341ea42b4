package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.source.PlantFile;
import org.ngrcfmi.data.Scratch;
import picocli.CommandLine.Option;

/** The argument that picks a model from Modelica source. */
final class ModelOption {
  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "The model's full name in a Modelica file or package.")
  @Nullable String name;

  /** {@code file} itself, or if it is Modelica source, its FMU in {@code scratch}. */
  Path compiled(Path file, Scratch scratch, PrintWriter err) throws IOException {
    try (var progress = new ConsoleProgress(err)) {
      return PlantFile.compiled(file, name, scratch.folder(), progress).fmu();
    }
  }
}
