package org.ngrcfmi.app.modelica;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.CCompiler;
import org.ngrcfmi.export.internal.Platform;

/** Compiles a Modelica file into a model-exchange FMU for this platform. */
public final class ModelicaCompiler {
  private final String python;

  /** Uses the Python that {@code NGRC_PYTHON} names, or else the one on the path. */
  public ModelicaCompiler() {
    this(defaultPython());
  }

  ModelicaCompiler(String python) {
    this.python = python;
  }

  public static boolean isModelica(String fileName) {
    return fileName.toLowerCase(Locale.ROOT).endsWith(".mo");
  }

  /**
   * Compiles the model that is named like its file, or else the file's only model, and replaces
   * {@code fmu} atomically.
   *
   * @throws InvalidInputException if the model is wrong or beyond rumoca, or a compiler is missing
   */
  public void compile(Path model, Path fmu) throws IOException {
    if (!Files.isRegularFile(model)) {
      throw new InvalidInputException(model + ": no such file");
    }
    Path work = Files.createTempDirectory("ngrc-modelica");
    try {
      Rumoca rumoca = new Rumoca(python, work);
      Path folder = work.resolve("fmu");
      rumoca.run("generate", model, folder);
      Archive archive = Archive.ofFolder(folder);
      String source = archive.below("sources/").names().get(0);
      String binary = Platform.current().binary(source.replaceFirst("\\.c$", ""));
      archive.put(binary, library(model, folder.resolve("sources"), source)).writeFolder(folder);
      rumoca.run("verify", model, folder, folder.resolve(binary));
      archive.writeZip(fmu);
    } finally {
      try (Stream<Path> paths = Files.walk(work)) {
        paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    }
  }

  static InvalidInputException unusable(Path model, String reason) {
    return new InvalidInputException(
        "cannot compile "
            + model
            + ": "
            + reason
            + "\nrumoca handles only part of Modelica. If your Modelica tool accepts this model,"
            + " export it as an FMU there (docs/openmodelica.md).");
  }

  private static byte[] library(Path model, Path folder, String source) {
    CCompiler compiler = CCompiler.host();
    if (!compiler.isInstalled()) {
      throw new InvalidInputException(
          model.getFileName() + " needs a C compiler: install gcc or clang, or set CC");
    }
    try {
      return compiler.sharedLibrary(
          folder, List.of("-O2", "-ffp-contract=off", "-fno-math-errno", "-w", source));
    } catch (IOException e) {
      String report = String.valueOf(e.getMessage());
      String error = report.lines().filter(l -> l.contains("error")).findFirst().orElse(report);
      throw unusable(model, "rumoca's C code does not compile: " + error);
    }
  }

  private static String defaultPython() {
    String named = System.getenv().getOrDefault("NGRC_PYTHON", "");
    return !named.isBlank() ? named : Platform.current() == Platform.WIN64 ? "python" : "python3";
  }
}
