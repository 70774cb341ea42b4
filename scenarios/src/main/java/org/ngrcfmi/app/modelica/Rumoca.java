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
import org.ngrcfmi.data.InvalidInputException;

/** Runs {@code rumoca_fmu.py} in a Python that has rumoca, which has no command line of its own. */
final class Rumoca {
  private static final String SCRIPT = "rumoca_fmu.py";
  private static final int NOT_INSTALLED = 3;
  private static final int TIMEOUT_MINUTES = 5;
  private static final String HOW_TO_INSTALL =
      """
      Install it with:
        python3 -m venv ~/.ngrc-python
        ~/.ngrc-python/bin/pip install rumoca==0.9.13
        export NGRC_PYTHON=~/.ngrc-python/bin/python
      or export the model as an FMU from your Modelica tool (docs/openmodelica.md).""";

  private final String python;
  private final Path work;

  private record Result(int status, String output) {}

  /** Copies the script into the scratch folder {@code work}. */
  Rumoca(String python, Path work) throws IOException {
    this.python = python;
    this.work = work;
    try (InputStream script = Rumoca.class.getResourceAsStream(SCRIPT)) {
      Files.copy(Objects.requireNonNull(script), work.resolve(SCRIPT));
    }
  }

  /** Runs one of the script's commands, and throws if it finds fault with {@code model}. */
  void run(String command, Path model, Path... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of(python, work.resolve(SCRIPT).toString(), command));
    line.add(model.toString());
    List.of(arguments).forEach(argument -> line.add(argument.toString()));
    Result result = execute(line, model);
    if (result.status == NOT_INSTALLED) {
      throw missing(model, result.output.isEmpty() ? python + " does not have it" : result.output);
    }
    if (result.status != 0) {
      throw ModelicaCompiler.unusable(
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
        throw ModelicaCompiler.unusable(model, "rumoca took over " + TIMEOUT_MINUTES + " minutes");
      }
      return new Result(process.exitValue(), new String(Files.readAllBytes(log), UTF_8).strip());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while compiling " + model);
    } finally {
      process.destroyForcibly();
    }
  }

  private static InvalidInputException missing(Path model, String reason) {
    return new InvalidInputException(
        "%s needs the Modelica compiler rumoca 0.9.13 (%s).\n%s"
            .formatted(model.getFileName(), reason, HOW_TO_INSTALL));
  }
}
