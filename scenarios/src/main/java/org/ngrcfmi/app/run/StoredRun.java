package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.InvalidInputException;

/** A folder that a run wrote, with its scenario as stored. */
public record StoredRun(Path folder, Summary summary, Scenario scenario) {
  public static StoredRun open(Path folder) throws IOException {
    if (!Files.isRegularFile(folder.resolve(RunFiles.SUMMARY))) {
      throw new InvalidInputException(folder + " is no run folder: it has no " + RunFiles.SUMMARY);
    }
    Summary summary = Summary.read(folder.resolve(RunFiles.SUMMARY));
    return new StoredRun(
        folder,
        summary,
        Scenario.load(folder.resolve(RunFiles.SCENARIO).toString()).named(summary.scenario()));
  }

  public Path file(String name) {
    return folder.resolve(name).toAbsolutePath();
  }

  public boolean has(String name) {
    return Files.exists(file(name));
  }

  /** The first of some keys under {@code plant} that another scenario has changed. */
  public Optional<String> changed(Scenario other, String... keys) {
    return Stream.of(keys)
        .filter(key -> !scenario.at("plant", key).yaml().equals(other.at("plant", key).yaml()))
        .map(key -> "plant." + key)
        .findFirst();
  }
}
