package org.ngrcfmi.app.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads a study folder, finished or not. */
public final class StoredStudy {
  public static final String SUMMARY = "study.json";
  public static final String MANIFEST = "parts/study.json";

  /** How many of its parts a study has stored, and whether a process here works on it. */
  public record Completion(String title, int done, int total, boolean running) {}

  private StoredStudy() {}

  public static StudyResult summary(Path file) throws IOException {
    return StudyFolder.SUMMARY.read(file);
  }

  public static Completion completion(Path manifestFile) throws IOException {
    StudyFolder.Manifest manifest = StudyFolder.MANIFEST.read(manifestFile);
    try (Stream<Path> files = Files.list(manifestFile.resolveSibling("."))) {
      List<String> names = files.map(file -> String.valueOf(file.getFileName())).toList();
      long done = names.stream().filter(name -> name.matches("\\d+\\.json")).count();
      boolean running =
          names.stream()
              .filter(name -> name.matches(StudyFolder.WORKING + "\\d{1,18}"))
              .map(name -> Long.parseLong(name.substring(StudyFolder.WORKING.length())))
              .anyMatch(pid -> ProcessHandle.of(pid).isPresent());
      return new Completion(manifest.title(), (int) done, manifest.parts(), running);
    }
  }
}
