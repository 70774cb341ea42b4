package org.ngrcfmi.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.app.testing.SharedRun;

@Tag("slow")
class WebServerTest {
  @TempDir static Path home;
  private static WebServer server;
  private static int port;

  @BeforeAll
  static void serveARunWithoutItsFmus() throws IOException {
    Path outside = Folders.copy(SharedRun.folder(), home.resolve("outside"));
    Path served = Files.createDirectory(home.resolve("served"));
    Path run = Folders.copy(SharedRun.folder(), served.resolve("run"));
    Files.delete(run.resolve("plant.fmu"));
    Files.delete(run.resolve("controller.fmu"));
    Files.writeString(run.resolve("notes.txt"), "private");
    Files.createSymbolicLink(run.resolve("controller.fmu"), outside.resolve("controller.fmu"));
    Files.createSymbolicLink(served.resolve("link"), outside);
    server = new WebServer(served, 0);
    port = URI.create(server.address()).getPort();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void leavesItsPortFreeOnEveryOtherAddress() throws IOException {
    // Linux would refuse this if the server listened on all addresses.
    try (var other = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.2"))) {
      assertThat(other.isBound()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"localhost,200", "127.0.0.1:9,200", "example.test,403", "localhost.example.test,403"})
  void answersOnlyToItsOwnNames(String host, int status) throws IOException {
    assertThat(request("/api/entries", "Host: " + host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void refusesRequestsFromOtherSites() throws IOException {
    assertThat(request("/api/entries", "Host: localhost\r\nSec-Fetch-Site: cross-site"))
        .startsWith("HTTP/1.1 403");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/run?id=../outside",
        "/api/run?id=link",
        "/api/file?id=run&name=../../outside/twin.json",
        "/api/file?id=run&name=controller.fmu",
        "/api/file?id=run&name=notes.txt",
        "/run/twin.json"
      })
  void servesOnlyItsOwnFilesInItsOwnFolder(String path) throws IOException {
    assertThat(get("/api/file?id=run&name=twin.json")).startsWith("HTTP/1.1 200");
    assertThat(get(path)).startsWith("HTTP/1.1 404").doesNotContain(home.toString());
  }

  @Test
  void listsNoRunThatALinkLeadsTo() throws IOException {
    assertThat(get("/api/entries")).contains("\"id\":\"run\"").doesNotContain("\"id\":\"link\"");
  }

  @ParameterizedTest
  @CsvSource({"2.989788,period 3", "2.9894,period 2", "1e99,diverged"})
  void predictsFromTheTwinAlone(String value, String regime) throws IOException {
    assertThat(get("/api/prediction?id=run&value=" + value)).contains("\"regime\":\"" + regime);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "1e999", "1,5", ""})
  void refusesAValueThatIsNoNumber(String value) throws IOException {
    assertThat(get("/api/prediction?id=run&value=" + value))
        .startsWith("HTTP/1.1 400")
        .contains("must be a number");
  }

  @Test
  void theCommandNamesATakenPortOrAMissingFolder() {
    assertThat(Cli.run("serve", home, "--port", port).expect(2).err()).contains("is taken");
    assertThat(Cli.run("serve", home.resolve("none")).expect(2).err()).contains("no such folder");
  }

  private static String get(String path) throws IOException {
    return request(path, "Host: localhost");
  }

  /** Java's HTTP clients do not let a caller set Host. */
  private static String request(String path, String headers) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      String request = "GET " + path + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
