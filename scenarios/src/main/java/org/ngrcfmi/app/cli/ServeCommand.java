package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.web.WebServer;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = "Shows the runs and studies in a folder in the browser, until Ctrl-C.",
    footer = {"", "Examples:", "  ngrc serve", "  ngrc serve results --port 8000"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A run, a study, or a folder of them. Default: runs.")
  @Nullable Path folder;

  @Mixin Serving serving;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (folder != null && !Files.isDirectory(folder)) {
      throw new InvalidInputException(folder + ": no such folder");
    }
    Path root = folder != null ? folder : Path.of("runs");
    try (WebServer server = serving.start(root, spec.commandLine().getOut())) {
      server.await();
    }
    return 0;
  }
}
