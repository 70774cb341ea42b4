package org.ngrcfmi.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.Probe;

/** The timeout only ends a test that hangs. */
@Timeout(1800)
@Tag("slow")
class WorkerPoolTest {
  private static final int FAIL = 5;
  private static final int ABORT = 7;
  private static final int EXIT = 8;
  private static final int SEGFAULT = 9;
  private static final int CHATTER = 11;
  private static final int SPAWN = 13;

  @TempDir static Path folder;
  private static Path fmu;

  @BeforeAll
  static void build() {
    fmu = new Probe().zip(folder);
  }

  private static List<TaskResult> run(WorkerPool pool, int... tasks) {
    List<TaskResult> results = new ArrayList<>();
    pool.run(ProbeJob.class, fmu.toString().getBytes(UTF_8), tasks, results::add);
    assertThat(results.stream().mapToInt(TaskResult::task).toArray()).isEqualTo(tasks);
    return results;
  }

  private static void assertRows(byte[] bytes, int lastStep) {
    double[] rows = new double[bytes.length / Double.BYTES - 1];
    ByteBuffer.wrap(bytes).position(Long.BYTES).asDoubleBuffer().get(rows);
    assertThat(rows).isEqualTo(IntStream.rangeClosed(0, lastStep).asDoubleStream().toArray());
  }

  private static void assertFailure(TaskResult result, String reason) {
    ModelFailedException failure = result.failure().orElseThrow();
    assertThat(failure.model()).isEqualTo("probe.fmu");
    assertThat(failure.time()).isEqualTo(ProbeJob.FAULT_STEP);
    assertThat(failure.reason()).contains(reason);
    assertThat(failure.log())
        .containsOnlyOnce("[warning] fault " + result.task() + " at 19990.00 in probe");
    assertRows(result.bytes(), ProbeJob.FAULT_STEP);
  }

  @Test
  void aCrashExitOrHangEndsOnlyItsTask() {
    List<TaskResult> results = new ArrayList<>();
    // Only the task that hangs and the one after it are under a short limit.
    try (WorkerPool pool =
        new WorkerPool(WorkerOptions.of(1).withCallTimeout(Duration.ofSeconds(5)))) {
      results.addAll(run(pool, ProbeJob.HANG, ProbeJob.NONE));
    }
    try (WorkerPool pool = new WorkerPool(WorkerOptions.of(2))) {
      results.addAll(1, run(pool, ABORT, EXIT, SEGFAULT, FAIL, CHATTER, ProbeJob.NONE));
    }
    assertFailure(results.get(0), "did not return within 5 s");
    assertFailure(results.get(1), "SIGABRT");
    assertThat(results.get(1).failure().orElseThrow().log()).contains("giving up");
    assertFailure(results.get(2), "exit status 0");
    assertFailure(results.get(3), "SIGSEGV");
    assertFailure(results.get(4), "fmi2DoStep returned error");
    for (TaskResult sound : results.subList(5, 8)) {
      assertThat(sound.failure()).isEmpty();
      assertRows(sound.bytes(), ProbeJob.STEPS);
    }
    assertThat(ProcessHandle.current().children()).isEmpty();
  }

  @Test
  void oneWorkerServesSeveralJobsUntilInputIsBad() {
    try (WorkerPool pool = new WorkerPool(WorkerOptions.of(1))) {
      byte[] first = run(pool, FAIL, ProbeJob.NONE).get(1).bytes();
      ByteArrayOutputStream streamed = new ByteArrayOutputStream();
      assertThat(
              pool.stream(ProbeJob.class, fmu.toString().getBytes(UTF_8), ProbeJob.NONE, streamed))
          .isEmpty();
      assertThat(streamed.toByteArray()).isEqualTo(first);
      assertThatThrownBy(() -> run(pool, 99))
          .isInstanceOf(InvalidModelException.class)
          .hasMessageStartingWith("'fault' of probe.fmu takes one of");
    }
  }

  @Test
  void aProgramThatAnFmuLeftRunningEndsWithThePool() throws InterruptedException {
    BlockingQueue<String> pids = new LinkedBlockingQueue<>();
    Consumer<String> console =
        line -> {
          if (line.matches("\\d+")) {
            pids.add(line);
          }
        };
    ProcessHandle program;
    try (WorkerPool pool = new WorkerPool(WorkerOptions.of(1).withConsole(console))) {
      assertThat(run(pool, SPAWN).get(0).failure()).isEmpty();
      program = ProcessHandle.of(Long.parseLong(pids.take())).orElseThrow();
      assertThat(program.info().command()).isPresent();
    }
    while (program.info().command().isPresent()) {
      Thread.sleep(10);
    }
    assertThat(program.info().command()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingOutlivesAParentThatIsEndedBySignal(boolean forcibly) throws Exception {
    Path temporary = Files.createTempDirectory("t");
    Process parent =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dngrc.scratch=" + temporary,
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                ProbeJob.class.getName(),
                fmu.toString())
            .start();
    try (BufferedReader out = parent.inputReader()) {
      assertThat(out.readLine()).contains("fault 10");
      ProcessHandle worker = parent.children().findFirst().orElseThrow();
      assertThat(temporary).isNotEmptyDirectory();
      assertThat(forcibly ? parent.toHandle().destroyForcibly() : parent.toHandle().destroy())
          .isTrue();
      // A dead process that nobody has reaped yet has no command.
      while (worker.info().command().isPresent() || parent.isAlive()) {
        Thread.sleep(10);
      }
      assertThat(out.readLine()).isNull();
      assertThat(temporary).isEmptyDirectory();
    } finally {
      parent.destroyForcibly();
    }
    Files.delete(temporary);
  }
}
