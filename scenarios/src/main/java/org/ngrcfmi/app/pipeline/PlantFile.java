package org.ngrcfmi.app.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ngrcfmi.app.modelica.ModelicaCompiler;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.internal.Archive;

/** Turns what a scenario names as its plant into one FMU file. */
final class PlantFile {
  private PlantFile() {}

  /** A file that has to be made, from a shipped plant, Modelica or a folder, goes in scratch. */
  static Path provide(Path named, Path scratch, Progress progress) throws IOException {
    String name = String.valueOf(named.getFileName());
    Path source = named.isAbsolute() ? named : ShippedPlants.copy(name, scratch.resolve(name));
    if (!Files.exists(source)) {
      throw new InvalidInputException("the plant " + source + " does not exist");
    }
    Path made = scratch.resolve(name.replaceFirst("(?i)\\.(mo|fmu)$", "") + ".fmu");
    if (Files.isDirectory(source)) {
      if (!Files.isRegularFile(source.resolve("modelDescription.xml"))) {
        throw new InvalidInputException(source + " is not an FMU: it has no modelDescription.xml");
      }
      Archive.ofFolder(source).writeZip(made);
      return made;
    }
    if (ModelicaCompiler.isModelica(name)) {
      progress.begin("Compiling " + name, 1);
      new ModelicaCompiler().compile(source, made);
      progress.advance();
      return made;
    }
    return source;
  }
}
