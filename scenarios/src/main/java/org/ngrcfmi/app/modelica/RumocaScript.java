package org.ngrcfmi.app.modelica;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;

/** Runs {@code rumoca_fmu.py} in a Python that has rumoca, which has no command line of its own. */
final class RumocaScript {
  private static final String SCRIPT = "rumoca_fmu.py";
  private static final int NOT_INSTALLED = 3;
  private static final int TIMEOUT_MINUTES = 5;
  private static final String HOW_TO_INSTALL =
      """
      Install OpenModelica (https://openmodelica.org), and put its omc on the PATH or in NGRC_OMC:
        micromamba create -y -p ~/openmodelica -c conda-forge openmodelica
        export NGRC_OMC=~/openmodelica/bin/omc
      For a simple model, rumoca will do:
        python3 -m venv ~/.ngrc-python
        ~/.ngrc-python/bin/pip install rumoca==0.9.13
        export NGRC_PYTHON=~/.ngrc-python/bin/python""";

  private final String python;
  private final Path work;
  private final String name;

  private record Result(int status, String output) {}

  /** Copies the script into the scratch folder {@code work}. {@code name} is the model's. */
  RumocaScript(String python, Path work, @Nullable String name) throws IOException {
    this.python = python;
    this.work = work;
    this.name = name == null ? "" : name;
    try (InputStream script = RumocaScript.class.getResourceAsStream(SCRIPT)) {
      AtomicFile.write(work.resolve(SCRIPT), Objects.requireNonNull(script)::transferTo);
    }
  }

  /** Runs one of the script's commands, and throws if it finds fault with {@code model}. */
  void run(String command, Path model, Path... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of(python, work.resolve(SCRIPT).toString(), command));
    line.addAll(List.of(name, model.toString()));
    List.of(arguments).forEach(argument -> line.add(argument.toString()));
    Result result = execute(line, model);
    if (result.status == NOT_INSTALLED) {
      throw missing(model, result.output.isEmpty() ? python + " does not have it" : result.output);
    }
    if (result.status != 0) {
      throw unusable(
          model,
          result.output.isEmpty() ? "rumoca ended with status " + result.status : result.output);
    }
  }

  private Result execute(List<String> line, Path model) throws IOException {
    Path log = work.resolve("rumoca.log");
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().put("PYTHONIOENCODING", "utf-8");
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw missing(model, "cannot start " + python);
    }
    try {
      if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
        throw unusable(model, "rumoca took over " + TIMEOUT_MINUTES + " minutes");
      }
      return new Result(process.exitValue(), new String(Files.readAllBytes(log), UTF_8).strip());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while compiling " + model);
    } finally {
      process.destroyForcibly();
    }
  }

  static InvalidInputException unusable(Path model, String reason) {
    return new InvalidInputException(
        "cannot compile %s: %s\nrumoca handles only part of Modelica. For all of it, install OpenModelica (docs/openmodelica.md)."
            .formatted(model, reason));
  }

  private static InvalidInputException missing(Path model, String reason) {
    return new InvalidInputException(
        "%s needs a Modelica compiler. There is no omc, and no rumoca 0.9.13 (%s).\n%s"
            .formatted(model.getFileName(), reason, HOW_TO_INSTALL));
  }
}
