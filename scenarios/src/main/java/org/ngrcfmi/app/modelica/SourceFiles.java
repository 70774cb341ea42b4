package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files of the top-level Modelica class that {@code top} defines: its source, its Resources
 * folder, and any other file beside them that a string of the source names.
 */
record SourceFiles(Path top) {
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "\"(?:modelica://[^/\"]++/|file://)?+([^\"\\n<>*?|\\p{Cntrl}]{1,260}\\.\\w{1,8})\\\\?\"");

  /** Changes whenever one of the files does, but not when all are moved. */
  String digest() throws IOException {
    MessageDigest digest = FmuCache.sha256();
    for (Path file : all()) {
      String name = file.equals(top) ? "" : folder().relativize(file).toString();
      digest.update((name + '\0' + Files.size(file) + '\0').getBytes(UTF_8));
      try (var content = new DigestInputStream(Files.newInputStream(file), digest)) {
        content.transferTo(OutputStream.nullOutputStream());
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  long bytes() throws IOException {
    return all().stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /** Those below its folder that are no source, by their path from there. */
  Map<String, Path> resources() throws IOException {
    return all().stream()
        .filter(file -> file.startsWith(folder()) && !ModelicaFile.isModelica(file))
        .collect(
            Collectors.toMap(
                file -> folder().relativize(file).toString().replace('\\', '/'), file -> file));
  }

  private Path folder() {
    return requireNonNull(top.getParent());
  }

  private Set<Path> all() throws IOException {
    List<Path> sources = ModelicaFile.stored(top).equals(top) ? List.of(top) : sources(folder());
    Set<Path> files = new TreeSet<>(sources);
    for (Path source : sources) {
      Matcher name = FILE_NAME.matcher(new String(Files.readAllBytes(source), UTF_8));
      while (name.find()) {
        for (File file :
            List.of(new File(folder().toFile(), name.group(1)), new File(name.group(1)))) {
          if (file.isAbsolute() && file.isFile()) {
            files.add(file.toPath().normalize());
          }
        }
      }
    }
    if (Files.isDirectory(folder().resolve("Resources"))) {
      try (Stream<Path> resources = Files.walk(folder().resolve("Resources"))) {
        resources.filter(Files::isRegularFile).forEach(files::add);
      }
    }
    return files;
  }

  private static List<Path> sources(Path packageFolder) throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> entries = Files.list(packageFolder)) {
      for (Path entry : entries.filter(ModelicaFile::isModelica).toList()) {
        sources.addAll(Files.isDirectory(entry) ? sources(entry) : List.of(entry));
      }
    }
    return sources;
  }
}
