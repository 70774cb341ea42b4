package org.ngrcfmi.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher of an unbuilt checkout, on a PATH that lacks one tool. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class LauncherTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"javac, no JDK found", "mvn, Maven (mvn) not found", "cc, no C compiler"})
  void namesTheMissingTool(String missing, String message) throws Exception {
    Path launcher = Files.copy(Path.of("../ngrc"), folder.resolve("ngrc"));
    Path bin = Files.createDirectory(folder.resolve("bin"));
    for (String tool : List.of("dirname", "readlink")) {
      Files.createSymbolicLink(bin.resolve(tool), onPath(tool));
    }
    for (String tool : List.of("javac", "mvn", "cc")) {
      if (!tool.equals(missing)) {
        Files.createSymbolicLink(bin.resolve(tool), onPath("false"));
      }
    }
    var builder = new ProcessBuilder("/bin/sh", launcher.toString(), "--version");
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());

    Process process = builder.redirectErrorStream(true).start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .startsWith("error: " + message)
        .contains("Install");
    assertThat(process.waitFor()).isEqualTo(2);
  }

  private static Path onPath(String tool) throws IOException {
    return Stream.of(System.getenv("PATH").split(":", -1))
        .map(entry -> Path.of(entry, tool))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IOException(tool + " is not on the PATH"));
  }
}
