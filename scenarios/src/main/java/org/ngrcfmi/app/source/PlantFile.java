package org.ngrcfmi.app.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.modelica.ModelicaCompiler;
import org.ngrcfmi.app.modelica.ModelicaFile;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.FmuFolder;
import org.ngrcfmi.export.ModelicaSource;

/**
 * What a user names as a plant, as one FMU file.
 *
 * @param source null unless it was compiled from Modelica
 */
public record PlantFile(Path fmu, @Nullable ModelicaSource source) {
  /**
   * A file that has to be made, from a shipped plant, Modelica or a folder, goes in {@code
   * scratch}.
   *
   * @param named an absolute path, or a shipped plant's name
   * @param model which model of Modelica source, or null
   */
  static PlantFile provide(Path named, @Nullable String model, Path scratch, Progress progress)
      throws IOException {
    String name = String.valueOf(named.getFileName());
    Path source = named.isAbsolute() ? named : ShippedPlants.copy(name, scratch.resolve(name));
    if (!Files.exists(source)) {
      throw new InvalidInputException("the plant " + source + " does not exist");
    }
    PlantFile compiled = compiled(source, model, scratch, progress);
    if (!Files.isDirectory(compiled.fmu())) {
      return compiled;
    }
    if (!Files.isRegularFile(source.resolve("modelDescription.xml"))) {
      throw new InvalidInputException(source + " is not an FMU: it has no modelDescription.xml");
    }
    Path made = scratch.resolve(name.replaceFirst("(?i)\\.fmu$", "") + ".fmu");
    new FmuFolder(source).zip(made);
    return new PlantFile(made, null);
  }

  /** Compiles Modelica source into {@code scratch}, and leaves any other file as it is. */
  public static PlantFile compiled(
      Path file, @Nullable String model, Path scratch, Progress progress) throws IOException {
    if (!ModelicaFile.isModelica(file)) {
      if (model != null) {
        throw new InvalidInputException(
            "a model name is for Modelica source, which " + file.getFileName() + " is not");
      }
      return new PlantFile(file, null);
    }
    ModelicaFile source = ModelicaFile.of(file);
    String stem = model == null ? source.stem() : model.replaceAll(".*\\.|\\W", "");
    Path made = scratch.resolve(stem + ".fmu");
    progress.begin("Compiling " + (model == null ? file.getFileName() : model), 1);
    var plant = new PlantFile(made, ModelicaCompiler.installed().compile(source, model, made));
    progress.advance();
    return plant;
  }
}
