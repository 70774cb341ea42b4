package org.ngrcfmi.app.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.RunProgress;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.study.StoredStudy;
import org.ngrcfmi.data.InvalidInputException;

/** Finds the runs and studies in a folder, and the state of each. */
final class Catalogue {
  private static final int MAX_DEPTH = 3;
  private static final int MAX_FOLDERS = 2000;
  private static final int MAX_NAMES = 20_000;

  /** {@code complete} is false if there were too many folders to look into all. */
  record Listing(List<Entry> entries, boolean complete) {}

  private final ServedFolder served;

  Catalogue(ServedFolder served) {
    this.served = served;
  }

  /** Newest first. */
  Listing list() throws IOException {
    List<Entry> entries = new ArrayList<>();
    Deque<String> waiting = new ArrayDeque<>();
    if (Files.isDirectory(served.root())) {
      waiting.add(".");
    }
    for (int seen = 0; seen < MAX_FOLDERS && !waiting.isEmpty(); seen++) {
      String id = waiting.remove();
      Path folder = served.root().resolve(id);
      Optional<Entry> entry = describe(id, folder);
      entry.ifPresent(entries::add);
      if ((entry.isEmpty() || id.equals(".")) && Path.of(id).getNameCount() < MAX_DEPTH) {
        subfolders(folder).stream()
            .filter(name -> !name.startsWith("."))
            .forEach(name -> waiting.add(id.equals(".") ? name : id + "/" + name));
      }
    }
    entries.sort(Comparator.comparingLong(Entry::changed).reversed().thenComparing(Entry::id));
    return new Listing(entries, waiting.isEmpty());
  }

  /** Nothing if the folder holds neither a run nor a study. */
  Optional<Entry> describe(String id, Path folder) {
    long changed = folder.toFile().lastModified();
    Optional<Path> study = served.file(folder, StoredStudy.SUMMARY);
    Optional<Path> manifest = served.file(folder, StoredStudy.MANIFEST);
    boolean isStudy = manifest.isPresent() || (study.isPresent() && !folder.endsWith("parts"));
    try {
      if (!isStudy) {
        return run(id, folder, changed);
      }
      if (study.isPresent()) {
        var summary = StoredStudy.summary(study.get());
        String title = summary.title() + (summary.quick() ? " (quick)" : "");
        String text = summary.findings().stream().findFirst().orElse(summary.description());
        return Optional.of(new Entry(id, "study", "finished", title, text, changed, null));
      }
      StoredStudy.Completion parts = StoredStudy.completion(manifest.orElseThrow());
      String text =
          parts.running()
              ? "Computing its parts"
              : "No process on this machine works on it. The same command resumes it.";
      String state = parts.running() ? "running" : "unfinished";
      var steps = new Entry.Steps(parts.done(), parts.total());
      return Optional.of(new Entry(id, "study", state, parts.title(), text, changed, steps));
    } catch (IOException | InvalidInputException e) {
      String kind = isStudy ? "study" : "run";
      return Optional.of(new Entry(id, kind, "damaged", id, served.relative(e), changed, null));
    }
  }

  private Optional<Entry> run(String id, Path folder, long changed) throws IOException {
    Optional<RunProgress.State> job = job(folder);
    if (job.filter(Catalogue::isAlive).isPresent()) {
      RunProgress.State state = job.get();
      var steps = new Entry.Steps(state.done(), state.total());
      return Optional.of(
          new Entry(id, "run", "running", state.scenario(), state.stage(), changed, steps));
    }
    Optional<Path> file = served.file(folder, RunFiles.SUMMARY);
    if (file.isPresent()) {
      Summary summary = Summary.read(file.get());
      String status = summary.status().label();
      return Optional.of(
          new Entry(id, "run", status, summary.scenario(), summary.verdict(), changed, null));
    }
    if (job.isPresent()) {
      String text = "The run was killed at this step: " + job.get().stage() + ". Start it again.";
      return Optional.of(
          new Entry(id, "run", "unfinished", job.get().scenario(), text, changed, null));
    }
    if (served.file(folder, RunFiles.TRIALS).isPresent()
        && served.file(folder, RunFiles.SCENARIO).isPresent()) {
      throw new InvalidInputException(RunFiles.SUMMARY + " is missing");
    }
    return Optional.empty();
  }

  /** The state that a run has left in its hidden folder; that of a live run if there is one. */
  private Optional<RunProgress.State> job(Path folder) {
    List<RunProgress.State> states = new ArrayList<>();
    for (String name : subfolders(folder)) {
      Optional<Path> file =
          name.startsWith(".ngrc-")
              ? served.file(folder, name + "/" + RunFiles.PROGRESS)
              : Optional.empty();
      try {
        if (file.isPresent()) {
          states.add(RunProgress.FORMAT.read(file.get()));
        }
      } catch (IOException | InvalidInputException e) {
        // The run has just ended and taken its hidden folder away.
      }
    }
    return states.stream().max(Comparator.comparing(Catalogue::isAlive));
  }

  private static boolean isAlive(RunProgress.State state) {
    return ProcessHandle.of(state.pid()).isPresent();
  }

  private static List<String> subfolders(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children
          .limit(MAX_NAMES)
          .filter(child -> Files.isDirectory(child, NOFOLLOW_LINKS))
          .map(child -> String.valueOf(child.getFileName()))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of();
    }
  }
}
