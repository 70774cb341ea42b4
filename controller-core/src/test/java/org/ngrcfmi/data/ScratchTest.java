package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
  @Test
  void onlyFoldersOfEndedProcessesAreOrphans(@TempDir Path parent) throws IOException {
    Process ended = new ProcessBuilder("cc", "--version").start().onExit().join();
    String own = "ngrc-" + ProcessHandle.current().pid() + "-7";
    String users = "ngrc-" + ended.pid() + "-results";
    for (String name : List.of(own, users, "ngrc-" + ended.pid() + "-7")) {
      Files.createDirectories(parent.resolve(name).resolve("binaries"));
    }
    Scratch.removeOrphans(parent.toFile());
    assertThat(parent.toFile().list()).containsExactlyInAnyOrder(own, users);
  }
}
