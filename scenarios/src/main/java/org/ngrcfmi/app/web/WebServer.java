package org.ngrcfmi.app.web;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.ngrcfmi.app.report.Page;
import org.ngrcfmi.data.InvalidInputException;

/** Serves the web view of one folder to this computer alone. It reads files and writes none. */
public final class WebServer implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int MAX_THREADS = 16;

  /** Any port, since a tunnel may change it. Another name means a site that rebound its DNS. */
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1\\])(:\\d{1,5})?");

  private final Javalin javalin;

  /** Starts at once. Port 0 takes any free one. The folder need not exist yet. */
  public WebServer(Path folder, int port) throws IOException {
    String page = Page.served();
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.startupWatcherEnabled = false;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.jetty.threadPool = new QueuedThreadPool(MAX_THREADS, 2);
              route(config.routes, new ServedFolder(folder), page);
            });
    try {
      javalin.start(LOOPBACK, port);
    } catch (JavalinBindException e) {
      throw new InvalidInputException(
          "port " + port + " is taken or not allowed; choose another --port", e);
    }
  }

  public String address() {
    return "http://" + LOOPBACK + ":" + javalin.port() + "/";
  }

  /** Waits until the server is closed. */
  public void await() throws InterruptedException {
    javalin.jettyServer().server().join();
  }

  @Override
  public void close() {
    javalin.stop();
  }

  private static void route(RoutesConfig routes, ServedFolder served, String page) {
    var api = new Api(served);
    routes.before(WebServer::admit);
    routes.get("/", request -> request.contentType("text/html; charset=utf-8").result(page));
    routes.get("/api/entries", request -> json(request, api.entries()));
    routes.get("/api/entry", request -> json(request, api.entry(request)));
    routes.get("/api/run", request -> json(request, api.run(request)));
    routes.get("/api/study", request -> json(request, api.study(request)));
    routes.get("/api/prediction", request -> json(request, api.prediction(request)));
    routes.get("/api/file", api::download);
    routes.exception(
        HttpResponseException.class,
        (e, request) -> refuse(request, e.getStatus(), served.relative(e)));
    routes.exception(
        Exception.class,
        (e, request) ->
            refuse(request, HttpStatus.UNPROCESSABLE_CONTENT.getCode(), served.relative(e)));
  }

  private static void admit(Context request) {
    request.header("X-Content-Type-Options", "nosniff");
    request.header("X-Frame-Options", "DENY");
    request.header("Cache-Control", "no-store");
    if (!OWN_HOST.matcher(String.valueOf(request.header("Host"))).matches()) {
      throw new ForbiddenResponse("Open this page as localhost or " + LOOPBACK + ".");
    }
    String site = request.header("Sec-Fetch-Site");
    if (!request.path().equals("/") && site != null && site.endsWith("-site")) {
      throw new ForbiddenResponse("Other sites may not use this server.");
    }
  }

  private static void json(Context request, Object answer) throws IOException {
    request.contentType("application/json; charset=utf-8").result(Page.json(answer));
  }

  private static void refuse(Context request, int status, String message) {
    request.status(status).contentType("text/plain; charset=utf-8").result(message);
  }
}
