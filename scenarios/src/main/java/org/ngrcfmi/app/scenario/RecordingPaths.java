package org.ngrcfmi.app.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;

/** Finds the files of recordings that a path names. */
public final class RecordingPaths {
  /** Leaves out hidden files, and the lock files that spreadsheets keep beside an open one. */
  private static final Pattern IN_FOLDER = Pattern.compile("(?is)[^.~].*\\.([ct]sv|lvm|xlsx|mat)");

  private RecordingPaths() {}

  /**
   * Whether a command's argument is a table, or a folder that is no unpacked FMU or Modelica
   * package.
   */
  public static boolean isRecordings(String argument) {
    Path path = Path.of(argument);
    return Files.isDirectory(path)
        ? Stream.of("modelDescription.xml", "package.mo", "summary.json")
                .noneMatch(name -> Files.exists(path.resolve(name)))
            && !argument.matches("(?is).*\\.fmu.?")
        : argument.matches("(?is).*\\.([ct]sv|txt|dat|log|lvm|xlsx|mat)");
  }

  static List<Path> of(Node named, Path folder) throws IOException {
    Set<Path> files = new LinkedHashSet<>();
    for (Node item : named.items()) {
      Path path = folder.resolve(item.text().replace('\\', '/')).toAbsolutePath().normalize();
      if (!Files.exists(path)) {
        throw new NoSuchFileException(path.toString());
      }
      for (Path file : files(path)) {
        if (!files.add(file)) {
          throw item.complaint(file + " is given twice");
        }
      }
    }
    return List.copyOf(files);
  }

  /** A file itself, or the recordings in a folder. */
  public static List<Path> files(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(file -> IN_FOLDER.matcher(String.valueOf(file.getFileName())).matches())
              .filter(Files::isRegularFile)
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new InvalidInputException(
            "the folder " + path + " holds no .csv file, and no .lvm, .xlsx or .mat");
      }
      // Tools save one result in several formats.
      return files.stream()
          .filter(
              file ->
                  !Files.exists(Path.of(file.toString().replaceFirst("(?i)\\.(xlsx|mat)$", ".csv")))
                      || !file.toString().matches("(?is).*\\.(xlsx|mat)"))
          .toList();
    }
  }
}
