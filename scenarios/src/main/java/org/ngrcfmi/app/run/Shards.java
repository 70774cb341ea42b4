package org.ngrcfmi.app.run;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.VersionedJson;

/** The grades that separate processes leave in a run folder, each for its share of the trials. */
public final class Shards {

  private Shards() {}

  public static Path file(Path folder, Shard shard) {
    return folder.resolve("shards").resolve(shard.index() + "-of-" + shard.count() + ".json");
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

  /**
   * Reads the shards of a folder in order.
   *
   * @param others what a shard that does not belong may come from
   * @param belongs whether a shard's content is that share of the work in hand
   */
  public static <T> List<T> read(
      Path folder, VersionedJson<T> format, String others, BiPredicate<Shard, T> belongs)
      throws IOException {
    int count = count(folder);
    List<T> parts = new ArrayList<>();
    for (int index = 1; index <= count; index++) {
      var shard = new Shard(index, count);
      parts.add(format.read(file(folder, shard)));
      if (!belongs.test(shard, parts.get(index - 1))) {
        throw new InvalidInputException(
            file(folder, shard)
                + " comes from %s, or does not hold its trials; run it again".formatted(others));
      }
    }
    return parts;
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
