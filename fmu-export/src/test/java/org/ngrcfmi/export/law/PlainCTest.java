package org.ngrcfmi.export.law;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.ControllerFmu.Label;
import org.ngrcfmi.export.ControllerSource;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.CCompiler;

/** {@code checks/embedded.py} compares the commands of such C with the FMU's. */
@Tag("slow")
class PlainCTest {
  private static final String LAW = "resources/law.bin";

  @TempDir Path folder;

  @Test
  void aTransitionHasNoOtherPartAndNoHeap() throws IOException {
    assertThat(ControllerSource.of(transition("F_x", "F_y", Map.of()), "a").get("ngrc_a.c"))
        .contains("feedback_demand(")
        .doesNotContain("predictive_solve", "livetables_read", "alloc(", "<stdlib.h>", "<stdio.h>");
  }

  @Test
  void theHeaderHasTheNumbersOfTheFaults() throws IOException {
    assertThat(ControllerSource.of(transition("F_x", "F_y", Map.of()), "a").get("ngrc_a.h"))
        .contains("NGRC_A_TRACKING_LOST = 3, /* the plant no longer follows the reference */")
        .contains("NGRC_A_NOT_INITIALISED = 13", "NGRC_A_UNTRUSTED_REGIME = 14,");
  }

  @Test
  void thePlantsNamesAndWordsStayText() throws Exception {
    String words = "*/ int x; /* ??/\n#error \u202e ${name} %s \\";
    Path fmu = transition("m.f[1]", "m_f_1", Map.of("m.f[1]", new Label("*/", words)));
    Map<String, String> files = ControllerSource.of(fmu, "2 Öfen θ");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    List<String> command = new ArrayList<>(CCompiler.host().command());
    command.addAll(List.of("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-lm"));
    command.addAll(
        command.size() - 1, List.of("ngrc_2_ofen_u03b8.c", "ngrc_2_ofen_u03b8_example.c"));
    Process compiler =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();

    assertThat(new String(compiler.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(compiler.waitFor()).isZero();
    assertThat(files.get("ngrc_2_ofen_u03b8.h"))
        .containsSubsequence("u_m.f[1] in the FMU", "${name}", "u_m_f_1_2;", "double u_m_f_1;");
  }

  @Test
  void aLawThatThisRuntimeCannotUseIsRefused() throws IOException {
    assertRefused(fmu -> fmu.get(LAW)[8]--, "its version is not the runtime's");
    assertRefused(fmu -> fmu.get(LAW)[40]++, "its checksum is wrong");
    assertRefused(
        fmu -> fmu.put(LAW, SampleControllers.filtered().resource()), "the FMU's variables");
  }

  @Test
  void anotherBuildsRuntimeIsNoticed() throws IOException {
    Path file = transition("F_x", "F_y", Map.of());
    assertThat(ControllerSource.hasSameRuntime(file)).isTrue();
    Archive.unpack(Files.newInputStream(file)).put("sources/NgrcController.c", "").writeZip(file);
    assertThat(ControllerSource.hasSameRuntime(file)).isFalse();
  }

  private void assertRefused(Consumer<Archive> change, String cause) throws IOException {
    Path file = transition("F_x", "F_y", Map.of());
    Archive fmu = Archive.unpack(Files.newInputStream(file));
    change.accept(fmu);
    fmu.writeZip(file);
    assertThatThrownBy(() -> ControllerSource.of(file, "a"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(cause, "ngrc tune");
  }

  private Path transition(String onX, String onY, Map<String, Label> labels) throws IOException {
    Path file = folder.resolve("controller.fmu");
    ControllerFmu.of(SampleControllers.forces(onX, onY)).withLabels(labels).write(file);
    return file;
  }
}
