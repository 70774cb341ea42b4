package org.ngrcfmi.app.modelica;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.export.ModelicaSource;

/** Compiles Modelica source into an FMU for this platform. */
public interface ModelicaCompiler {
  /** OpenModelica if it is installed, and else rumoca. */
  static ModelicaCompiler installed() {
    return Omc.find(System.getenv())
        .<ModelicaCompiler>map(omc -> new OpenModelica(omc, FmuCache.ofUser()))
        .orElseGet(Rumoca::ofEnvironment);
  }

  /**
   * Replaces {@code fmu} atomically.
   *
   * @param model null for the model that is named like its file, or else the file's only one
   * @throws org.ngrcfmi.data.InvalidInputException if the model is wrong, or a compiler is missing
   */
  ModelicaSource compile(ModelicaFile source, @Nullable String model, Path fmu) throws IOException;
}
