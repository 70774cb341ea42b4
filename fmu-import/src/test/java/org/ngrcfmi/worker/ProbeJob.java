package org.ngrcfmi.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;

/**
 * Task n runs a sound probe beside one with fault n, and writes its process id and each step count.
 */
final class ProbeJob implements Job {
  static final int STEPS = 20_000;
  static final int FAULT_STEP = 19_990;
  static final int NONE = 1;
  static final int HANG = 10;

  private final Fmu fmu;

  ProbeJob(byte[] configuration) {
    fmu = Fmu.open(Path.of(new String(configuration, UTF_8)));
  }

  /** A parent to be signalled: it prints a line once its worker's FMU hangs. */
  public static void main(String[] arguments) {
    WorkerOptions options = WorkerOptions.of(1).withConsole(System.out::println);
    try (WorkerPool pool = new WorkerPool(options)) {
      pool.run(ProbeJob.class, arguments[0].getBytes(UTF_8), new int[] {HANG}, System.out::println);
    }
  }

  @Override
  public void run(int task, OutputStream result) throws IOException {
    DataOutputStream out = new DataOutputStream(result);
    out.writeLong(ProcessHandle.current().pid());
    try (FmuInstance sound = fmu.instance().name("bystander").create();
        FmuInstance faulty =
            fmu.instance()
                .start("fault", task)
                .start("faultTime", FAULT_STEP)
                .log(ProbeJob::print)
                .create()) {
      new Orchestrator(1, Order.JACOBI)
          .blockSize(1)
          .add(sound)
          .add(faulty)
          .observe(faulty, List.of("steps"))
          .run(STEPS, rows -> write(out, rows.value(0, 0)));
    }
  }

  @Override
  public void close() {
    fmu.close();
  }

  private static void print(String line) {
    System.err.println(line);
  }

  private static void write(DataOutputStream out, double value) {
    try {
      out.writeDouble(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
