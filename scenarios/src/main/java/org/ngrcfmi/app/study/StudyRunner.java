package org.ngrcfmi.app.study;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.data.InvalidInputException;

/** Runs a study, or each study of a group, computing only the parts that its folder lacks. */
public final class StudyRunner {
  /**
   * How to run.
   *
   * @param overrides {@code key=value} for the scenario
   * @param shard the only parts to compute, with no results drawn from them; null for all
   * @param merge compute nothing, and draw the results from the parts that shards have left
   * @param force replace what the folder holds, and compute finished parts again
   */
  public record Options(
      boolean quick,
      List<String> overrides,
      @Nullable Shard shard,
      boolean merge,
      boolean force,
      int workers) {}

  private record Job(Study study, Path path, StudyFolder folder) {}

  private final Options options;
  private final Progress progress;
  private final Consumer<String> results;

  /** The warnings since the last part was stored. */
  private final Set<String> unstored = new TreeSet<>();

  /** {@code results} receives the text of each study as it ends. */
  public StudyRunner(Options options, Progress progress, Consumer<String> results) {
    this.options = options;
    this.progress = progress;
    this.results = results;
  }

  /** The members of a group get folders of their names in {@code out}. */
  public void run(StudyFile file, Path out) throws IOException {
    List<Job> jobs = new ArrayList<>();
    for (StudyFile member : file.members()) {
      Study study = Study.of(member, options.quick(), options.overrides());
      Path path = file.isGroup() ? out.resolve(study.name()) : out;
      var manifest =
          new StudyFolder.Manifest(study.title(), study.work().parts(), study.fingerprint());
      var folder = new StudyFolder(path, manifest);
      folder.check(options.force());
      jobs.add(new Job(study, path, folder));
    }
    try (var workspace = new Workspace(options.workers(), onlyNewWarnings())) {
      for (Job job : jobs) {
        results.accept(run(job, job.study().work(), workspace));
      }
    }
  }

  private <P> String run(Job job, Work<P> work, Workspace workspace) throws IOException {
    Optional<StudyResult> done = options.force() ? Optional.empty() : job.folder().finished();
    if (done.isPresent()) {
      return done.get().markdown() + "\nFinished earlier, in " + job.path() + "\n";
    }
    Shard shard = options.shard();
    if (!options.merge()) {
      compute(job, work, shard == null ? Shard.WHOLE : shard, workspace);
    }
    if (shard != null) {
      return "%s: shard %s/%s is in %s. When all shards are there, finish with --merge.\n"
          .formatted(job.study().name(), shard.index(), shard.count(), job.path());
    }
    StudyResult summary = job.folder().finish(job.study(), work.report(allParts(job, work)));
    return summary.markdown() + "\nTables and plots are in " + job.path() + "\n";
  }

  private <P> void compute(Job job, Work<P> work, Shard shard, Workspace workspace)
      throws IOException {
    // Opening checks the variable names, so a misspelt one leaves no folder to be replaced.
    Experiment.of(workspace, work.scenarios().get(0));
    job.folder().claim(options.force());
    int[] own = shard.of(work.parts());
    List<Integer> missing = new ArrayList<>();
    for (int part : own) {
      if (options.force() || job.folder().part(part, work.partType()).isEmpty()) {
        missing.add(part);
      }
    }
    int kept = own.length - missing.size();
    String resumed = kept == 0 ? "" : " (%s of %s parts were done)".formatted(kept, own.length);
    progress.begin(job.study().name() + resumed, missing.size());
    Closeable mark = job.folder().working();
    try (mark) {
      for (int part : missing) {
        P result = work.compute(part, workspace);
        job.folder().store(part, result, List.copyOf(unstored));
        unstored.clear();
        progress.advance();
      }
    }
  }

  private static <P> List<P> allParts(Job job, Work<P> work) throws IOException {
    List<P> parts = new ArrayList<>();
    List<Integer> missing = new ArrayList<>();
    for (int part = 0; part < work.parts(); part++) {
      Optional<P> found = job.folder().part(part, work.partType());
      found.ifPresent(parts::add);
      if (found.isEmpty()) {
        missing.add(part);
      }
    }
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          ("%s lacks %s of its %s parts, first number %s; run the shards that are left, or repeat"
                  + " without --merge to compute them here")
              .formatted(job.path(), missing.size(), work.parts(), missing.get(0)));
    }
    return parts;
  }

  /** A study takes the pipeline's steps many times, so only their warnings are passed on, once. */
  private Progress onlyNewWarnings() {
    Set<String> given = new HashSet<>();
    return new Progress() {
      @Override
      public void warn(String message) {
        unstored.add(message);
        if (given.add(message)) {
          progress.warn(message);
        }
      }
    };
  }
}
