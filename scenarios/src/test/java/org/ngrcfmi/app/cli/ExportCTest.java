package org.ngrcfmi.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.testing.Cli;
import org.ngrcfmi.app.testing.SharedRun;

@Tag("slow")
class ExportCTest {
  private final Path run = SharedRun.reactor();

  @TempDir Path folder;

  @Test
  void aUsersFileIsReplacedOnlyByForce() throws IOException {
    Path example = Files.writeString(folder.resolve("ngrc_pump_example.c"), "mine");
    Path other = Files.writeString(folder.resolve("main.c"), "mine");

    assertThat(Cli.run("export", run, "--c", folder, "--name", "Pump").expect(2).err())
        .contains(example + " exists", "another --c", "--force");
    assertThat(example).hasContent("mine");
    assertThat(folder.toFile().list()).hasSize(2);

    Cli.run("export", run, "--c", folder, "--name", "Pump", "--force").expect(0);
    assertThat(example).content().contains("ngrc_pump_step(");
    assertThat(other).hasContent("mine");
  }

  @Test
  void theFolderNamesTheController() {
    Path target = folder.resolve("jacket-2");
    Cli.run("export", run.resolve("controller.fmu"), "--c", target).expect(0);
    assertThat(target.toFile().list())
        .containsExactlyInAnyOrder("ngrc_jacket_2.h", "ngrc_jacket_2.c", "ngrc_jacket_2_example.c");
  }

  @Test
  void whatIsNoFinishedControllerIsRefused() {
    Path target = folder.resolve("c");
    assertThat(Cli.run("export", run.resolve("twin.json"), "--c", target).expect(2).err())
        .contains("a run folder with a controller.fmu");
    assertThat(Cli.run("export", run.resolve("plant.fmu"), "--c", target).expect(2).err())
        .contains("it has no resources/law.bin");
    assertThat(Cli.run("export", run, "--c", target, "--twin").expect(2).err())
        .contains("only --name and --force");
    assertThat(target).doesNotExist();
  }
}
