package org.ngrcfmi.app.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.testing.Cli;

class OutputFolderTest {
  @TempDir Path folder;

  /** A run that has begun, and goes on until it is killed or its input ends. */
  static final class Begun {
    private Begun() {}

    public static void main(String[] arguments) throws IOException {
      try (OutputFolder output = open(Path.of(arguments[0]))) {
        Files.writeString(output.staging().resolve("result"), "half");
        System.out.println();
        System.in.readAllBytes();
      }
    }
  }

  private static OutputFolder open(Path folder) throws IOException {
    return new OutputFolder(folder, List.of("result"), true, List.of());
  }

  @Test
  void aRunOwnsItsFolderUntilItIsKilledAndTheNextClearsWhatItLeft() throws Exception {
    Files.createDirectory(folder.resolve(".ngrc-notes"));
    Process first =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Begun.class.getName(),
                folder.toString())
            .start();
    try {
      assertThat(first.getInputStream().read()).isNotNegative();
      assertThat(Cli.run("run", "reactor", "--out", folder, "--force").expect(2).err())
          .contains(folder + " is in use by another run");
      assertThat(folder).isDirectoryRecursivelyContaining("glob:**/result");
    } finally {
      first.destroyForcibly().waitFor();
    }

    try (OutputFolder next = open(folder)) {
      assertThatThrownBy(() -> open(folder)).hasMessageContaining("in use");
      Files.writeString(next.staging().resolve("result"), "whole");
      next.commit();
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(".ngrc-notes", "result");
  }

  @Test
  void aMessageNamesAStagedFileAsItsUserWouldFindIt() throws IOException {
    try (OutputFolder output = open(folder)) {
      assertThat(OutputFolder.withFinalNames("cannot write " + output.staging().resolve("result")))
          .isEqualTo("cannot write " + folder.resolve("result"));
    }
  }
}
