package org.ngrcfmi.app.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.app.pipeline.Experiment;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.trial.TrialResult;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.VersionedJson;

/** The grades that separate processes leave in a run folder, each for its share of the trials. */
public final class Shards {
  private static final VersionedJson<Stored> FORMAT =
      new VersionedJson<>("ngrc-shard", 1, Stored.class);

  /** {@code fingerprint} covers the scenario, the plant and the controller that were tried. */
  record Stored(int index, int count, String fingerprint, Grades grades) {}

  private Shards() {}

  public static Path file(Path folder, Shard shard) {
    return folder.resolve("shards").resolve(shard.index() + "-of-" + shard.count() + ".json");
  }

  /** Takes every step of the experiment, but only the shard's trials. */
  public static void run(Experiment experiment, Shard shard, Path folder) throws IOException {
    Grades grades = Grades.of(experiment, shard);
    FORMAT.write(
        file(folder, shard),
        new Stored(shard.index(), shard.count(), fingerprint(experiment), grades));
  }

  /** How many shards the folder's run was split into, once all are there. */
  public static int count(Path folder) throws IOException {
    List<Integer> counts = List.of();
    if (Files.isDirectory(folder.resolve("shards"))) {
      try (Stream<Path> files = Files.list(folder.resolve("shards"))) {
        counts =
            files
                .map(file -> String.valueOf(file.getFileName()))
                .filter(name -> name.matches("\\d{1,5}-of-\\d{1,5}\\.json"))
                .map(name -> Integer.valueOf(name.replaceAll(".*-|\\.json", "")))
                .distinct()
                .sorted()
                .toList();
      }
    }
    if (counts.size() != 1) {
      throw new InvalidInputException(
          counts.isEmpty()
              ? folder + " holds no shards to merge; run with --shard I/N first"
              : folder + " holds shards of different splits, " + counts + "; remove all but one");
    }
    int count = counts.get(0);
    List<String> missing =
        IntStream.rangeClosed(1, count)
            .filter(index -> !Files.exists(file(folder, new Shard(index, count))))
            .mapToObj(index -> index + "/" + count)
            .limit(20)
            .toList();
    if (!missing.isEmpty()) {
      throw new InvalidInputException(folder + " lacks the shards " + String.join(", ", missing));
    }
    return count;
  }

  static Grades merge(Experiment experiment, Path folder) throws IOException {
    int count = count(folder);
    String fingerprint = fingerprint(experiment);
    int trials = experiment.scenario().trials().count();
    Stream.Builder<Grades> parts = Stream.builder();
    for (int index = 1; index <= count; index++) {
      var shard = new Shard(index, count);
      Stored stored = FORMAT.read(file(folder, shard));
      if (!fingerprint.equals(stored.fingerprint())) {
        throw new InvalidInputException(
            file(folder, shard) + " comes from another scenario, plant or release; run it again");
      }
      List<Integer> expected = IntStream.of(shard.of(trials)).boxed().toList();
      if (stored.grades() == null
          || !holds(stored.grades().controlled(), expected)
          || !holds(stored.grades().uncontrolled(), expected)) {
        throw new InvalidInputException(file(folder, shard) + " does not hold its trials");
      }
      parts.add(stored.grades());
    }
    List<Grades> all = parts.build().toList();
    return new Grades(joined(all, Grades::controlled), joined(all, Grades::uncontrolled));
  }

  private static boolean holds(List<TrialResult> results, List<Integer> expected) {
    return results != null && results.stream().map(TrialResult::trial).toList().equals(expected);
  }

  private static List<TrialResult> joined(
      List<Grades> parts, Function<Grades, List<TrialResult>> side) {
    return parts.stream()
        .flatMap(part -> side.apply(part).stream())
        .sorted(Comparator.comparingInt(TrialResult::trial))
        .toList();
  }

  private static String fingerprint(Experiment experiment) throws IOException {
    var settings = new ByteArrayOutputStream();
    settings.write(experiment.scenario().yaml(RunFiles.PLANT).getBytes(UTF_8));
    settings.write(experiment.design().resource());
    return digest(settings.toByteArray(), List.of(Path.of(experiment.plant().file())));
  }

  /** Of some bytes, followed by the contents of some files. */
  public static String digest(byte[] first, List<Path> files) throws IOException {
    try (var digest =
        new DigestOutputStream(
            OutputStream.nullOutputStream(), MessageDigest.getInstance("SHA-256"))) {
      digest.write(first);
      for (Path file : files) {
        Files.copy(file, digest);
      }
      return HexFormat.of().formatHex(digest.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
