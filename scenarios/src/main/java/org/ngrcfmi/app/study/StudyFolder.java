package org.ngrcfmi.app.study;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.plot.Plot;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.VersionedJson;

/**
 * A study's files. Several processes may fill one folder at once: each file is written whole, and
 * each part carries the fingerprint of the study that it belongs to.
 */
final class StudyFolder {
  /** What the parts beside it belong to. */
  record Manifest(String title, int parts, String fingerprint) {}

  private record Stored(String fingerprint, Object result, @Nullable List<String> warnings) {}

  /** With a process number, the name of a file that stands among the parts while that works. */
  static final String WORKING = "working-";

  static final VersionedJson<Manifest> MANIFEST =
      new VersionedJson<>("ngrc-study-parts", 1, Manifest.class);
  private static final VersionedJson<Stored> PART =
      new VersionedJson<>("ngrc-study-part", 1, Stored.class);
  static final VersionedJson<StudyResult> SUMMARY =
      new VersionedJson<>("ngrc-study", 1, StudyResult.class);
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final Path folder;
  private final Path summaryFile;
  private final Path manifestFile;
  private final Manifest manifest;

  StudyFolder(Path folder, Manifest manifest) {
    this.folder = folder;
    this.summaryFile = folder.resolve("study.json");
    this.manifestFile = folder.resolve("parts").resolve("study.json");
    this.manifest = manifest;
  }

  /** Refuses a folder that holds anything but this same study, unless {@code force} is given. */
  void check(boolean force) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new InvalidInputException(folder + " is a file; --out takes a folder");
    }
    if (force || !Files.exists(folder)) {
      return;
    }
    if (Files.exists(manifestFile) && !MANIFEST.read(manifestFile).equals(manifest)) {
      throw new InvalidInputException(
          folder
              + " holds a study with other settings or another plant; choose another --out, or"
              + " give --force to replace it");
    }
    if (!Files.exists(manifestFile) && list(folder).stream().anyMatch(f -> !f.endsWith("parts"))) {
      throw new InvalidInputException(
          folder + " is not empty; choose another --out, or give --force to write into it");
    }
  }

  /** Marks the folder as this study's; with {@code force}, takes out an earlier study's files. */
  void claim(boolean force) throws IOException {
    if (force) {
      for (String file :
          readOrNothing(SUMMARY, summaryFile).map(StudyResult::files).orElse(List.of())) {
        if (file.matches("[\\w-]+\\.(csv|md|svg)")) {
          Files.deleteIfExists(folder.resolve(file));
        }
      }
      Files.deleteIfExists(summaryFile);
    }
    MANIFEST.write(manifestFile, manifest);
    for (Path file : force ? list(folder.resolve("parts")) : List.<Path>of()) {
      if (readOrNothing(PART, file).filter(stored -> !isOurs(stored)).isPresent()) {
        Files.deleteIfExists(file);
      }
    }
  }

  /** The summary, if the study has been finished and none of its files is lost. */
  Optional<StudyResult> finished() throws IOException {
    return readOrNothing(SUMMARY, summaryFile)
        .filter(summary -> summary.files().stream().allMatch(f -> Files.exists(folder.resolve(f))));
  }

  /** Nothing if the part is missing, damaged or of another study. */
  <P> Optional<P> part(int index, Class<P> type) throws IOException {
    Optional<Stored> stored = readOrNothing(PART, partFile(index)).filter(this::isOurs);
    try {
      return stored.map(part -> MAPPER.convertValue(part.result(), type));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  void store(int index, Object result, List<String> warnings) throws IOException {
    PART.write(partFile(index), new Stored(manifest.fingerprint(), result, warnings));
  }

  /** Shows that this process works on the study, until the result is closed. */
  Closeable working() throws IOException {
    Path mark = manifestFile.resolveSibling(WORKING + ProcessHandle.current().pid());
    Files.write(mark, new byte[0]);
    return () -> Files.deleteIfExists(mark);
  }

  /** Those of all parts, in an order that does not depend on shards. */
  private List<String> warnings() throws IOException {
    SortedSet<String> all = new TreeSet<>();
    for (int index = 0; index < manifest.parts(); index++) {
      readOrNothing(PART, partFile(index))
          .ifPresent(part -> all.addAll(requireNonNullElse(part.warnings(), List.of())));
    }
    return List.copyOf(all);
  }

  /** Writes the results, and last of all study.json, which shows that they are complete. */
  StudyResult finish(Study study, Report report) throws IOException {
    List<String> files = new ArrayList<>(report.csv().keySet());
    files.add("table.md");
    for (var csv : report.csv().entrySet()) {
      AtomicFile.write(folder.resolve(csv.getKey()), csv.getValue());
    }
    for (Plot plot : report.plots()) {
      files.add(plot.name() + ".svg");
      write(plot.name() + ".svg", plot.svg());
    }
    StudyResult summary = StudyResult.of(study, report, warnings(), files);
    write("table.md", summary.markdown());
    SUMMARY.write(summaryFile, summary);
    return summary;
  }

  private void write(String name, String text) throws IOException {
    AtomicFile.writeText(folder.resolve(name), text);
  }

  private boolean isOurs(Stored stored) {
    return manifest.fingerprint().equals(stored.fingerprint());
  }

  private Path partFile(int index) {
    return manifestFile.resolveSibling(String.format(Locale.ROOT, "%05d.json", index));
  }

  private static <T> Optional<T> readOrNothing(VersionedJson<T> format, Path file)
      throws IOException {
    try {
      return Optional.of(format.read(file));
    } catch (InvalidInputException missingOrDamaged) {
      return Optional.empty();
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
