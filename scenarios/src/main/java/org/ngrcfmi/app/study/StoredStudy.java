package org.ngrcfmi.app.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Reads a study folder, finished or not. */
public final class StoredStudy {
  public static final String SUMMARY = "study.json";
  public static final String MANIFEST = "parts/study.json";

  /** How many of its parts a study has stored. */
  public record Completion(String title, int done, int total) {}

  private StoredStudy() {}

  public static StudyResult summary(Path file) throws IOException {
    return StudyFolder.SUMMARY.read(file);
  }

  public static Completion completion(Path manifestFile) throws IOException {
    StudyFolder.Manifest manifest = StudyFolder.MANIFEST.read(manifestFile);
    try (Stream<Path> files = Files.list(manifestFile.resolveSibling("."))) {
      long done = files.filter(f -> String.valueOf(f.getFileName()).matches("\\d+\\.json")).count();
      return new Completion(manifest.title(), (int) done, manifest.parts());
    }
  }
}
