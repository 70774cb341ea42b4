package org.ngrcfmi.app.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.experiment.internal.Workers;
import org.ngrcfmi.export.ModelicaSource;
import org.ngrcfmi.fmi.Fmu;

/**
 * What the stages of runs share: the workers, temporary files, and the results of recent steps, so
 * that scenarios which differ only in a later step do not repeat the earlier ones. For one thread.
 */
public final class Workspace implements AutoCloseable {
  private static final int REMEMBERED = 40;

  /** Work that may touch files. */
  @FunctionalInterface
  public interface Step<T> {
    T take() throws IOException;
  }

  /** A plant's FMU file, opened to read its description. */
  public record OpenPlant(Path file, Fmu fmu, @Nullable ModelicaSource source) {}

  private final Progress progress;
  private final Workers workers;
  private final Scratch scratch = Scratch.create();
  private final Map<List<String>, OpenPlant> plants = new HashMap<>();
  private final Map<List<Object>, Object> results = new LinkedHashMap<>(16, 0.75f, true);

  public Workspace(int workers, Progress progress) throws IOException {
    this.progress = progress;
    this.workers = new Workers(workers);
  }

  /** The scenario's plant, compiled if it is Modelica source. None of its code runs. */
  public OpenPlant plant(Scenario scenario) throws IOException {
    Path named = scenario.plantFile();
    String model = scenario.plantModel();
    List<String> key = List.of(named.toString(), String.valueOf(model));
    OpenPlant plant = plants.get(key);
    if (plant == null) {
      PlantFile file = PlantFile.provide(named, model, newFolder(), progress);
      plant = new OpenPlant(file.fmu(), Fmu.open(file.fmu()), file.source());
      plants.put(key, plant);
    }
    return sized(plant, scenario.plantStartValues());
  }

  /** Structural parameters set the sizes of arrays, and with them which variables there are. */
  private OpenPlant sized(OpenPlant plant, Map<String, String> start) {
    Fmu fmu = plant.fmu();
    if (start.keySet().stream()
        .noneMatch(name -> fmu.findVariable(name).filter(fmu::isStructural).isPresent())) {
      return plant;
    }
    return plants.computeIfAbsent(
        List.of(plant.file().toString(), start.toString()),
        key -> new OpenPlant(plant.file(), Fmu.open(plant.file(), start), plant.source()));
  }

  public Workers workers() {
    return workers;
  }

  public Progress progress() {
    return progress;
  }

  @Override
  public void close() {
    workers.close();
    plants.values().forEach(plant -> plant.fmu().close());
    scratch.close();
  }

  public Path newFolder() throws IOException {
    return Files.createTempDirectory(scratch.folder(), "");
  }

  public boolean knows(List<Object> key) {
    return results.containsKey(key);
  }

  /** The result of a step whose name and inputs are {@code key}. */
  @SuppressWarnings("unchecked") // A key starts with its step's name, which fixes the type.
  public <T> T once(List<Object> key, Step<T> step) {
    Object known = results.get(key);
    if (known != null) {
      return (T) known;
    }
    try {
      T result = step.take();
      results.put(key, result);
      if (results.size() > REMEMBERED) {
        results.remove(results.keySet().iterator().next());
      }
      return result;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
