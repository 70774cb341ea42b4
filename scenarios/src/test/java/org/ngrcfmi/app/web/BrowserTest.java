package org.ngrcfmi.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.plants.Oscillator;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.app.testing.SharedRun;

/**
 * Serves runs in every state, and runs the tests in {@code src/test/js} on them in Chromium, and
 * some in Firefox.
 */
@Tag("slow")
class BrowserTest {
  private static final String STUDY =
      """
      title: Gains
      scenario: oscillator.yaml
      trials: 3
      sweep:
        control.gain: {label: K, values: [2, 5, 10]}
      set: {control.law: proportional}
      measures: [scnr]
      plots:
        - {name: lines, x: control.gain, y: [scnr]}
        - {name: map, x: control.gain, y: run, heat: scnr}
      """;

  @TempDir Path home;

  @Test
  void thePagesPassTheirTests() throws Exception {
    Optional<Path> chromium = program("chromium").or(() -> program("google-chrome"));
    Optional<Path> firefox = program("firefox-esr").or(() -> program("firefox"));
    Optional<Path> node = program("node");
    if (chromium.isEmpty()
        || firefox.isEmpty()
        || node.isEmpty()
        || !Files.isDirectory(Path.of("node_modules/playwright-core"))) {
      String message =
          "Skipped the browser tests: they need Chromium, Firefox, Node.js and `npm install` in scenarios/.";
      assertThat(System.getenv("CI")).as(message).isNull();
      System.err.println(message);
      abort(message);
    }
    Path served = Files.createDirectory(home.resolve("served"));
    fill(served);
    try (var server = new WebServer(served, 0);
        var empty = new WebServer(home.resolve("empty"), 0)) {
      var command =
          new ProcessBuilder(
              node.get().toString(),
              "--test",
              "--test-concurrency=1",
              "src/test/js/pages.test.js",
              "src/test/js/trials.test.js",
              "src/test/js/firefox.test.js");
      command
          .environment()
          .putAll(
              Map.of(
                  "CHROMIUM", chromium.get().toString(),
                  "FIREFOX", firefox.get().toString(),
                  "SERVED", served.toString(),
                  "SERVER", server.address(),
                  "EMPTY_SERVER", empty.address()));
      Process tests = command.redirectErrorStream(true).start();
      String output = new String(tests.getInputStream().readAllBytes(), UTF_8);
      assertThat(tests.waitFor()).as(output).isZero();
    }
  }

  private void fill(Path served) throws IOException {
    Folders.copy(SharedRun.folder(), served.resolve("power"));
    Folders.copy(SharedRun.reactor(), served.resolve("reactor"));
    Folders.copy(SharedRun.house(), served.resolve("house"));
    fillWithSetPointRuns(served);
    Path scenario = Oscillator.scenario(home, /* muIsInput= */ true);
    Path study = Files.writeString(home.resolve("study.yaml"), STUDY);
    Cli.run("study", study, "--out", served.resolve("study")).expect(0);
    Cli.run("run", scenario, "--out", served.resolve("stopped"), "--set", "goal.to=400").expect(1);

    Cli.run(
            "run",
            scenario,
            "--out",
            served.resolve("regimes"),
            "--set",
            "goal.range={min: 0.3, max: 0.7}",
            "--set",
            "trials={count: 1, requests: 3, steps: 500, margins: false}")
        .expect(0);

    try (FileSystem fmu = FileSystems.newFileSystem(home.resolve("Oscillator.fmu"))) {
      replace(fmu.getPath("modelDescription.xml"), "\"x\"", "\"&lt;/script&gt;&lt;b&gt;x\"");
    }
    replace(scenario, "[x, y]", "['</script><b>x', y]");
    replace(scenario, "{x:", "{'</script><b>x':");
    replace(scenario, "[F_x, F_y]", "{F_x: {min: -3, max: 3}, F_y: {}}");
    Path markup = served.resolve("markup");
    Cli.run("run", scenario, "--out", markup, "--set", "trials.margins=true").expect(0);

    Files.writeString(Folders.copy(markup, served.resolve("cut")).resolve("summary.json"), "{\"f");
    Files.delete(Folders.copy(markup, served.resolve("plotless")).resolve("plots.json"));
  }

  private static void fillWithSetPointRuns(Path served) throws IOException {
    // Nothing settles that fast, and each set point is held for 4,000 samples.
    Cli.run(
            "tune",
            SharedRun.reactor(),
            "--set",
            "goal.track.T.settling=0.02",
            "--set",
            "control.budget=1",
            "--set",
            "trials={count: 3, hold: 4000, margins: false, baseline: false}",
            "--out",
            served.resolve("long"))
        .expect(1);
    Path mixed = Folders.copy(SharedRun.house(), served.resolve("mixed"));
    Files.copy(served.resolve("long/plots.json"), mixed.resolve("plots.json"), REPLACE_EXISTING);
    Files.copy(
        SharedRun.reactor().resolve("report.html"),
        Files.createDirectory(served.resolve("mailed")).resolve("report.html"));
    Path stored = Path.of("src/test/resources/stored/1");
    Folders.copy(stored.resolve("tracking"), served.resolve("second-release"));
    Path first = Files.createDirectory(served.resolve("first-release"));
    for (String name : List.of("summary.json", "plots.json")) {
      Files.copy(stored.resolve(name), first.resolve(name));
    }
  }

  private static void replace(Path file, String old, String replacement) throws IOException {
    String text = Files.readString(file);
    assertThat(text).contains(old);
    Files.writeString(file, text.replace(old, replacement));
  }

  private static Optional<Path> program(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
