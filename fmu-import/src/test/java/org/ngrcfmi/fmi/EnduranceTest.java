package org.ngrcfmi.fmi;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;

/**
 * Runs in a JVM whose small heap is resident from the start, so that any growth is native. The
 * compiler and the allocator take memory in a few lumps, whenever the machine lets them, and a leak
 * takes some all the time. So the median of several windows counts.
 */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class EnduranceTest {
  private static final int WARM_UP = 2_000;
  private static final int WINDOWS = 11;
  private static final int CYCLES = 1_000;
  private static final int ALLOWED_KB = 200;
  private static final int LEAKED_BYTES = 400;

  @Test
  void tenThousandCyclesLeaveMemoryAndHandlesFlat(@TempDir Path folder) throws IOException {
    Path temporary = Files.createDirectory(folder.resolve("t"));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms16m",
                "-Xmx16m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xbatch",
                "--enable-native-access=ALL-UNNAMED",
                "-Dngrc.scratch=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                EnduranceTest.class.getName(),
                new Probe().zip(folder).toString(),
                temporary.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    long[] growth = process.inputReader().lines().mapToLong(Long::parseLong).toArray();
    assertThat(process.onExit().join().exitValue()).isZero();
    // The probe's instances alone would take 1,200 kB in a window.
    assertThat(growth[0]).as("resident kB").isLessThan(ALLOWED_KB);
    assertThat(growth[1]).as("open files").isZero();
    assertThat(growth[2]).as("mappings of the binary").isZero();
    assertThat(growth[3]).as("temporary files").isZero();
    assertThat(growth[4]).as("resident kB with a leak on purpose").isGreaterThan(ALLOWED_KB);
    assertThat(temporary).isEmptyDirectory();
  }

  /** Prints by how much each of {@link #usage} grows, and then the memory under a small leak. */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]);
    Path temporary = Path.of(arguments[1]);
    try (Fmu fmu = Fmu.open(file)) {
      usage(temporary);
      cycle(fmu, file, WARM_UP);
      long[] before = usage(temporary);
      System.out.println(medianGrowth(temporary, () -> cycle(fmu, file, CYCLES)));
      long[] after = usage(temporary);
      for (int i = 1; i < after.length; i++) {
        System.out.println(after[i] - before[i]);
      }
      System.out.println(
          medianGrowth(
              temporary,
              () -> {
                for (int i = 0; i < CYCLES; i++) {
                  new Pointer(Native.malloc(LEAKED_BYTES)).clear(LEAKED_BYTES);
                }
              }));
    }
  }

  private static long medianGrowth(Path temporary, Runnable window) throws IOException {
    long[] growth = new long[WINDOWS];
    for (int i = 0; i < WINDOWS; i++) {
      long before = usage(temporary)[0];
      window.run();
      growth[i] = usage(temporary)[0] - before;
    }
    Arrays.sort(growth);
    return growth[WINDOWS / 2];
  }

  private static void cycle(Fmu fmu, Path file, int count) {
    for (int i = 0; i < count; i++) {
      InterfaceType type = i % 2 == 0 ? InterfaceType.CO_SIMULATION : InterfaceType.MODEL_EXCHANGE;
      run(fmu.instance().interfaceType(type).privateLibrary(i % 5 == 0));
      if (i % 50 == 0) {
        try (Fmu reopened = Fmu.open(file)) {
          run(reopened.instance());
        }
      }
    }
  }

  private static void run(InstanceBuilder builder) {
    try (FmuInstance model = builder.start("label", "a string").create()) {
      new Orchestrator(0.1, Order.JACOBI)
          .add(model)
          .drive(model, "u", (step, time) -> time)
          .observe(model, List.of("x", "steps"))
          .run(3);
    }
  }

  private static long[] usage(Path temporary) throws IOException {
    String status = Files.readString(Path.of("/proc/self/status"));
    try (Stream<Path> files = Files.walk(temporary)) {
      return new long[] {
        Long.parseLong(status.replaceFirst("(?s).*RssAnon:\\s*(\\d+).*", "$1")),
        new File("/proc/self/fd").list().length,
        Files.readAllLines(Path.of("/proc/self/maps")).stream()
            .filter(line -> line.contains("probe.so"))
            .count(),
        files.count()
      };
    }
  }
}
