package org.ngrcfmi.app.transition;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.data.VersionedJson;

/**
 * The grades that one process leaves in a run folder, for its share of the trials.
 *
 * @param fingerprint covers the scenario, the plant and the controller that were tried
 */
public record GradeShard(int index, int count, String fingerprint, Grades grades) {
  private static final VersionedJson<GradeShard> FORMAT =
      new VersionedJson<>("ngrc-shard", 1, GradeShard.class);

  /** Takes every step of the experiment, but only the shard's trials. */
  public static void run(Experiment experiment, Shard shard, Path folder) throws IOException {
    Grades grades = Grades.of(experiment, shard);
    FORMAT.write(
        Shards.file(folder, shard),
        new GradeShard(shard.index(), shard.count(), fingerprint(experiment), grades));
  }

  static Grades merge(Experiment experiment, Path folder) throws IOException {
    String fingerprint = fingerprint(experiment);
    int trials = experiment.scenario().trials().count();
    List<GradeShard> parts =
        Shards.read(
            folder,
            FORMAT,
            "another scenario, plant or release",
            (shard, part) ->
                fingerprint.equals(part.fingerprint)
                    && part.grades != null
                    && Stream.of(part.grades.controlled(), part.grades.uncontrolled())
                        .allMatch(
                            results ->
                                results != null
                                    && shard.is(
                                        results.stream().mapToInt(TrialResult::trial), trials)));
    return new Grades(joined(parts, Grades::controlled), joined(parts, Grades::uncontrolled));
  }

  private static List<TrialResult> joined(
      List<GradeShard> parts, Function<Grades, List<TrialResult>> side) {
    return parts.stream()
        .flatMap(part -> side.apply(part.grades).stream())
        .sorted(Comparator.comparingInt(TrialResult::trial))
        .toList();
  }

  private static String fingerprint(Experiment experiment) throws IOException {
    var settings = new ByteArrayOutputStream();
    settings.write(experiment.scenario().withFmu(RunFiles.PLANT).yaml().getBytes(UTF_8));
    settings.write(experiment.design().resource());
    return Shards.digest(settings.toByteArray(), List.of(Path.of(experiment.plant().file())));
  }
}
