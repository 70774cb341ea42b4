package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;

/** Runs scripts in OpenModelica's compiler. */
record Omc(Path program) {
  private static final int TIMEOUT_MINUTES = 30;

  /** The program that {@code NGRC_OMC} names, or else the omc on the PATH. */
  static Optional<Omc> find(Map<String, String> environment) {
    String named = environment.getOrDefault("NGRC_OMC", "").strip();
    String file = File.separatorChar == '\\' ? "omc.exe" : "omc";
    Stream<Path> onPath =
        Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
            .filter(folder -> !folder.isEmpty())
            .map(folder -> new File(folder, named.isEmpty() ? file : named).toPath());
    Stream<Path> asNamed =
        named.isEmpty()
            ? Stream.of()
            : Stream.of(Path.of(named), Path.of(named, "bin", file), Path.of(named, file));
    Optional<Path> found =
        Stream.concat(asNamed, onPath)
            .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
            .findFirst();
    if (found.isEmpty() && !named.isEmpty()) {
      throw new InvalidInputException("NGRC_OMC names " + named + ", which is no program");
    }
    return found.map(path -> new Omc(path.toAbsolutePath()));
  }

  /** Runs {@code script} in {@code folder}, and returns what it printed. */
  String run(String script, Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("script.mos"), "echo(false);\n" + script);
    Path log = folder.resolve("script.log");
    ProcessBuilder builder =
        new ProcessBuilder(program.toString(), "--locale=C", file.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // An omc from conda calls the C compiler and the CMake that lie beside it.
    String beside = program.toRealPath().getParent() + File.pathSeparator;
    builder.environment().compute("PATH", (name, path) -> beside + requireNonNullElse(path, ""));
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
