package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;

/** Runs scripts in OpenModelica's compiler. */
record Omc(Path program) {
  private static final int TIMEOUT_MINUTES = 30;
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  /**
   * The program that {@code NGRC_OMC} names, or else the omc on the PATH, or else one where an
   * installer puts it.
   */
  static Optional<Omc> find(Map<String, String> environment) {
    String named = value(environment, "NGRC_OMC").strip();
    String file = File.separatorChar == '\\' ? "omc.exe" : "omc";
    Stream<String> folders = Stream.of(value(environment, "PATH").split(File.pathSeparator));
    Stream<File> elsewhere =
        Stream.concat(folders, named.isEmpty() ? installed(environment) : Stream.of())
            .filter(folder -> !folder.isEmpty())
            .map(folder -> new File(folder, named.isEmpty() ? file : named));
    Stream<Path> asNamed =
        named.isEmpty()
            ? Stream.of()
            : Stream.of(Path.of(named), Path.of(named, "bin", file), Path.of(named, file));
    Optional<Path> found =
        Stream.concat(asNamed, elsewhere.filter(File::isFile).map(File::toPath))
            .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
            .findFirst();
    if (found.isEmpty() && !named.isEmpty()) {
      throw new InvalidInputException("NGRC_OMC names " + named + ", which is no program");
    }
    return found.map(path -> new Omc(path.toAbsolutePath()));
  }

  /**
   * The installer for Windows leaves the PATH alone. It sets {@code OPENMODELICAHOME}, which a
   * shell that was open before does not see. That for macOS sets nothing.
   */
  private static Stream<String> installed(Map<String, String> environment) {
    Stream<String> newestFirst =
        Stream.of(
                requireNonNullElse(
                    new File(value(environment, "ProgramFiles")).listFiles(), new File[0]))
            .filter(folder -> folder.isAbsolute() && folder.getName().startsWith("OpenModelica"))
            .sorted(Comparator.comparing(Omc::version, Arrays::compare).reversed())
            .map(File::getPath);
    return Stream.of(
            Stream.of(value(environment, "OPENMODELICAHOME")),
            newestFirst,
            Stream.of("/opt/openmodelica"))
        .flatMap(homes -> homes)
        .filter(home -> !home.isEmpty())
        .map(home -> new File(home, "bin").getPath());
  }

  private static int[] version(File folder) {
    return NUMBER
        .matcher(folder.getName())
        .results()
        .mapToInt(part -> Integer.parseInt(part.group()))
        .toArray();
  }

  private static String value(Map<String, String> environment, String name) {
    return environment.getOrDefault(spelling(environment, name), "");
  }

  /** Windows has "Path", and Java's maps of the environment mind the case of letters. */
  private static String spelling(Map<String, String> environment, String name) {
    return environment.containsKey(name)
        ? name
        : environment.keySet().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
  }

  /** Runs {@code script} in {@code folder}, and returns what it printed. */
  String run(String script, Path folder) throws IOException {
    Path file = folder.resolve("script.mos");
    AtomicFile.writeText(file, "echo(false);\n" + script);
    Path log = folder.resolve("script.log");
    ProcessBuilder builder =
        new ProcessBuilder(program.toString(), "--locale=C", file.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // An omc from conda calls the C compiler and the CMake that lie beside it.
    String beside = program.toRealPath().getParent() + File.pathSeparator;
    builder
        .environment()
        .compute(
            spelling(builder.environment(), "PATH"),
            (name, path) -> beside + requireNonNullElse(path, ""));
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
        throw new InvalidInputException("omc took over " + TIMEOUT_MINUTES + " minutes");
      }
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while omc ran");
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
