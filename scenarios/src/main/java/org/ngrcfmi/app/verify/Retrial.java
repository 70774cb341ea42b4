package org.ngrcfmi.app.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.data.InvalidInputException;

/**
 * A run whose stored controller is to be tried again.
 *
 * @param scenario the run's, with the plant and the trials that are asked for
 */
public record Retrial(StoredRun run, Scenario scenario) {
  /** What can change without making the stored controller another one's. */
  private static final Pattern OPEN_KEYS =
      Pattern.compile(
          "(?s)\\s*((trials|seed|goal\\.(keep|duty)|plant\\.(start-values|noise|loads|fails-when|interface|solver|tolerance|timeout|sub-steps))\\s*[.=]"
              + "|(goal\\.track\\.[^=]+\\.(tolerance|overshoot|settling)|plant\\.actuators\\.[^=]+\\.travel)\\s*=).*");

  /** {@code plant} and {@code model} are null for the stored plant. */
  public static Retrial open(
      Path folder, @Nullable Path plant, @Nullable String model, List<String> assignments)
      throws IOException {
    StoredRun run = StoredRun.open(folder);
    if (run.summary().control() == null) {
      throw new InvalidInputException(folder + " holds no controller, since its run stopped early");
    }
    for (Path file :
        Stream.concat(Stream.of(folder.resolve(RunFiles.CONTROLLER)), Stream.ofNullable(plant))
            .toList()) {
      if (!Files.exists(file)) {
        throw new NoSuchFileException(file.toString());
      }
    }
    FolderCheck.requireOneRun(run);
    for (String assignment : assignments) {
      if (!OPEN_KEYS.matcher(assignment).matches()) {
        throw new InvalidInputException(
            "--set %s would need another controller, which 'tune' designs; 'verify' can change the requirements, the bounds, the duty, the loads, the trials, the seed, and how the plant starts, is stepped, is measured and fails"
                .formatted(assignment));
      }
    }
    Scenario asked = run.scenario().with(assignments);
    return new Retrial(
        run,
        (plant == null ? asked : asked.withFmu(plant.toAbsolutePath().toString()))
            .given("--model", model, "plant", "model"));
  }

  /** Runs a share of the trials, in the order of their numbers. */
  public List<Check> check(Shard shard, int workers, Progress progress) throws IOException {
    try (var workspace = new Workspace(workers, progress)) {
      if (scenario.has("plant.fmu")) {
        new RevisionCheck(run, workspace.plant(scenario).fmu(), progress).requireSameMeaning();
      }
      int[] numbers = shard.of(trials());
      return scenario.isTracking()
          ? TrackingChecks.of(this, workspace, numbers)
          : TransitionChecks.of(this, workspace, numbers);
    }
  }

  int trials() {
    return scenario.isTracking() ? TrackingOptions.trials(scenario) : scenario.trials().count();
  }

  /** The same for runs that try the same controller on the same plant in the same way. */
  String fingerprint() throws IOException {
    List<Path> files = new ArrayList<>(List.of(run.file(RunFiles.CONTROLLER)));
    for (Path source : scenario.sources()) {
      try (Stream<Path> within = Files.walk(source)) {
        within.filter(Files::isRegularFile).sorted().forEach(files::add);
      }
    }
    return Shards.digest(scenario.withFmu(RunFiles.PLANT).yaml().getBytes(UTF_8), files);
  }
}
