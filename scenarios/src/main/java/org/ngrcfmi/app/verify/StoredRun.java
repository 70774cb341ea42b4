package org.ngrcfmi.app.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.data.InvalidInputException;

/**
 * A run folder whose controller is to be tried again.
 *
 * @param recorded its scenario as stored, whose plant defines the target
 * @param scenario the same with the plant and the trials that are asked for
 */
public record StoredRun(Path folder, Summary summary, Scenario recorded, Scenario scenario) {
  /** What can change without making the stored controller another one's. */
  private static final Pattern OPEN_KEYS =
      Pattern.compile(
          "(?s)\\s*(trials|seed|plant\\.(start-values|noise|fails-when|interface|solver|tolerance|timeout|sub-steps))\\s*[.=].*");

  /** {@code plant} and {@code model} are null for the stored plant. */
  public static StoredRun open(
      Path folder, @Nullable Path plant, @Nullable String model, List<String> assignments)
      throws IOException {
    if (!Files.isRegularFile(folder.resolve(RunFiles.SUMMARY))) {
      throw new InvalidInputException(folder + " is no run folder: it has no " + RunFiles.SUMMARY);
    }
    Summary summary = Summary.read(folder.resolve(RunFiles.SUMMARY));
    if (summary.control() == null) {
      throw new InvalidInputException(folder + " holds no controller, since its run stopped early");
    }
    for (Path file :
        Stream.concat(
                Stream.of(RunFiles.CONTROLLER, RunFiles.SCENARIO).map(folder::resolve),
                Stream.ofNullable(plant))
            .toList()) {
      if (!Files.exists(file)) {
        throw new NoSuchFileException(file.toString());
      }
    }
    for (String assignment : assignments) {
      if (!OPEN_KEYS.matcher(assignment).matches()) {
        throw new InvalidInputException(
            "--set %s would need another controller; 'verify' can change the trials, the seed, and how the plant starts, is stepped, is measured and fails"
                .formatted(assignment));
      }
    }
    Scenario recorded = Scenario.load(folder.resolve(RunFiles.SCENARIO).toString());
    Scenario asked = recorded.with(assignments);
    if (plant != null) {
      asked =
          asked.with(
              List.of("plant", "fmu"),
              Scenario.quoted(plant.toAbsolutePath().toString()),
              "--plant " + plant);
    }
    return new StoredRun(folder, summary, recorded, asked.withModel(model));
  }

  Path controller() {
    return folder.resolve(RunFiles.CONTROLLER).toAbsolutePath();
  }

  /** Runs a share of the trials, in the order of their numbers. */
  public List<Check> check(Shard shard, int workers, Progress progress) throws IOException {
    try (var pipeline = new Pipeline(workers, progress)) {
      return scenario.isTracking()
          ? TrackingChecks.of(this, pipeline, shard, workers)
          : TransitionChecks.of(this, pipeline, shard);
    }
  }

  public int trials() {
    return scenario.isTracking() ? TrackingOptions.trials(scenario) : scenario.trials().count();
  }

  /** The same for runs that try the same controller on the same plant in the same way. */
  String fingerprint() throws IOException {
    Path plant = scenario.plantFile();
    try (Stream<Path> sources = Files.walk(plant)) {
      return Shards.digest(
          scenario.yaml(RunFiles.PLANT).getBytes(UTF_8),
          Stream.concat(Stream.of(controller()), sources.filter(Files::isRegularFile).sorted())
              .toList());
    }
  }
}
