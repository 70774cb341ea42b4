package org.ngrcfmi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
  @TempDir Path parent;

  private static long ended() throws IOException {
    return new ProcessBuilder("cc", "--version").start().onExit().join().pid();
  }

  @Test
  void onlyFoldersOfProcessesThatEndedHereAreCleared() throws IOException {
    long ended = ended();
    String own = Leftovers.prefix() + "7";
    String users = Leftovers.prefix(ended) + "results";
    String otherHosts = "ngrc-00000000-" + ended + "-7";
    for (String name : List.of(own, users, otherHosts, Leftovers.prefix(ended) + "7")) {
      Files.createDirectories(parent.resolve(name).resolve("binaries"));
    }
    System.setProperty(Scratch.PARENT_PROPERTY, parent.toString());
    try {
      Scratch.create().close();
    } finally {
      System.clearProperty(Scratch.PARENT_PROPERTY);
    }
    assertThat(parent.toFile().list()).containsExactlyInAnyOrder(own, users, otherHosts);
  }

  @Test
  void aWriteClearsThePartsThatKilledOnesLeft() throws IOException {
    String underWay = "." + Leftovers.prefix() + "0a-1b.part";
    Files.createFile(parent.resolve(underWay));
    Files.createFile(parent.resolve("." + Leftovers.prefix(ended()) + "0a-1b.part"));
    AtomicFile.writeText(parent.resolve("a.txt"), "a");
    assertThat(parent.toFile().list()).containsExactlyInAnyOrder(underWay, "a.txt");
  }

  @Test
  void aFailedWriteNamesItsFile() throws IOException {
    Path taken = Files.createDirectories(parent.resolve("taken/inner")).getParent();
    assertThatIOException()
        .isThrownBy(() -> AtomicFile.writeText(taken, "a"))
        .withMessageStartingWith("cannot write " + taken + ": ");
    assertThat(parent.toFile().list()).containsExactly("taken");

    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    try (OutputStream out = new NamedOutput(full)) {
      assertThatIOException()
          .isThrownBy(() -> out.write(1))
          .withMessageStartingWith("cannot write /dev/full: ");
    }
  }
}
