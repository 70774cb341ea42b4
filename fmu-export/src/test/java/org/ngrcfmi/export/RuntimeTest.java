package org.ngrcfmi.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.CCompiler;
import org.ngrcfmi.export.internal.Platform;
import org.ngrcfmi.export.law.SampleControllers;
import org.ngrcfmi.export.law.SampleTrackers;

/**
 * Runs {@code conformance.c} on the binary in exported FMUs. The cases stay in {@code
 * target/runtime-cases}, where {@code checks/test_runtime.py} takes them to sanitizers and Wine.
 */
@Tag("slow")
class RuntimeTest {
  private static String conformance;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    conformance = folder.resolve("conformance.exe").toString();
    List<String> command = new ArrayList<>(CCompiler.host().command());
    command.addAll(List.of("src/test/c/host/conformance.c", "src/test/c/host/host.c"));
    command.addAll(List.of("-std=c99", "-pthread", "-o", conformance, "-lm"));
    if (Platform.current().fmiName().contains("linux")) {
      command.add("-ldl");
    }
    run(command);
  }

  @Test
  void aControllerWithForcesConforms() throws Exception {
    assertConforms("forces", SampleControllers.forces("F_x", "F_y"));
  }

  @Test
  void aControllerWithAFilterConforms() throws Exception {
    assertConforms("filtered", SampleControllers.filtered());
  }

  @Test
  void aControllerOfRegimesConforms() throws Exception {
    assertConforms("live", SampleControllers.live());
  }

  @Test
  void aSetPointControllerConforms() throws Exception {
    TrackingDesign design = SampleTrackers.plain();
    assertConforms("tracking", ControllerFmu.of(design), SampleTrackers.closedLoop(design));
  }

  private static void assertConforms(String name, ControllerDesign design) throws Exception {
    assertConforms(name, ControllerFmu.of(design), SampleControllers.closedLoop(design));
  }

  private static void assertConforms(String name, ControllerFmu controller, double[] numbers)
      throws Exception {
    Path folder = Path.of("target", "runtime-cases", name).toAbsolutePath();
    Path fmu = folder.resolve("controller.fmu");
    controller.write(fmu);
    var bytes = ByteBuffer.allocate(Double.BYTES * numbers.length).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(numbers);
    Archive.unpack(Files.newInputStream(fmu)).put("case.bin", bytes.array()).writeFolder(folder);
    Path library = folder.resolve(Platform.current().binary("NgrcController"));

    assertThat(run(List.of(conformance, library.toString(), folder.toString())))
        .startsWith("conforms");
  }

  private static String run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
