package org.ngrcfmi.app.modelica;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.export.FmuFolder;
import org.ngrcfmi.export.ModelicaSource;
import org.ngrcfmi.fmi.Fmu;

/** Compiles one simple Modelica file into a model-exchange FMU, where OpenModelica is missing. */
record Rumoca(String python) implements ModelicaCompiler {
  /** The Python that {@code NGRC_PYTHON} names, or else the one on the path. */
  static Rumoca ofEnvironment() {
    String named = System.getenv().getOrDefault("NGRC_PYTHON", "");
    return new Rumoca(!named.isBlank() ? named : File.separatorChar == '\\' ? "python" : "python3");
  }

  @Override
  public ModelicaSource compile(ModelicaFile source, @Nullable String model, Path fmu)
      throws IOException {
    Path file = source.file();
    try (Scratch work = Scratch.create()) {
      var script = new RumocaScript(python, work.folder(), model);
      Path folder = work.folder().resolve("fmu");
      script.run("generate", file, folder);
      var generated = new FmuFolder(folder);
      script.run("verify", file, folder, library(file, generated));
      generated.zip(fmu);
    }
    try (Fmu made = Fmu.open(fmu)) {
      String name = model != null ? model : made.description().modelName();
      String top = name.replaceFirst("\\..*", "");
      return new ModelicaSource(name, Map.of(top, source.classes()), Map.of(), Map.of());
    }
  }

  private static Path library(Path model, FmuFolder generated) {
    if (!FmuFolder.canCompile()) {
      throw new InvalidInputException(
          model.getFileName() + " needs a C compiler: install gcc or clang, or set CC");
    }
    try {
      return generated.compile(List.of("-O2", "-ffp-contract=off", "-fno-math-errno", "-w"));
    } catch (IOException e) {
      String report = String.valueOf(e.getMessage());
      String error = report.lines().filter(l -> l.contains("error")).findFirst().orElse(report);
      throw RumocaScript.unusable(model, "rumoca's C code does not compile: " + error);
    }
  }
}
