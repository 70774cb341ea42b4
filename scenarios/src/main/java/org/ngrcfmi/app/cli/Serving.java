package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.web.WebServer;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Option;

/** The web view's port, and its start. */
final class Serving {
  private static final int USUAL_PORT = 7070;
  private static final int MAX_PORT = 65_535;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The web view's port. Default: 7070, or any free one if that is taken.")
  @Nullable Integer port;

  WebServer start(Path folder, PrintWriter out) throws IOException {
    if (port != null && (port < 0 || port > MAX_PORT)) {
      throw new InvalidInputException("--port must be from 0 to 65535, not " + port);
    }
    WebServer server;
    try {
      server = new WebServer(folder, port != null ? port : USUAL_PORT);
    } catch (InvalidInputException taken) {
      if (port != null) {
        throw taken;
      }
      server = new WebServer(folder, 0);
    }
    out.println("Serving " + folder + " at " + server.address());
    return server;
  }
}
