package org.ngrcfmi.app.simulate;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.worker.WorkerOptions;
import org.ngrcfmi.worker.WorkerPool;

/** Runs a request in a worker process and passes on its CSV. */
public final class Simulation {
  private static final int HEAP_MEGABYTES = 1024;

  private final SimulationRequest request;
  private final WorkerOptions options;
  private Optional<ModelFailedException> failure = Optional.empty();

  /** {@code console} receives notes and whatever the FMUs log or print. */
  public Simulation(
      SimulationRequest request, @Nullable Duration timeout, Consumer<String> console) {
    this.request = request;
    long ownHeap = Runtime.getRuntime().maxMemory() >> 20;
    WorkerOptions usual =
        WorkerOptions.of(1)
            .withHeapMegabytes((int) Math.min(ownHeap, HEAP_MEGABYTES))
            .withConsole(console);
    options =
        timeout == null
            ? usual
            : usual.withTaskTimeout(timeout).withCallTimeout(WorkerOptions.UNLIMITED);
  }

  /**
   * Writes every whole row that was computed; see {@link #failure} for whether that is all.
   *
   * @throws ModelFailedException if a model failed before the first row
   */
  public void writeTo(OutputStream out) throws IOException {
    WholeRows rows = new WholeRows(out);
    try (WorkerPool pool = new WorkerPool(options)) {
      failure =
          pool.stream(SimulationJob.class, request.toBytes(), 0, rows)
              .map(Simulation::withoutNotes);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    if (failure.isPresent() && !rows.any) {
      throw failure.get();
    }
    out.flush();
  }

  public Optional<ModelFailedException> failure() {
    return failure;
  }

  private static ModelFailedException withoutNotes(ModelFailedException failure) {
    return new ModelFailedException(
        failure.model(),
        failure.time(),
        failure.reason(),
        failure.log().stream().filter(line -> !Notes.isNote(line)).toList());
  }

  /** Holds back a row until its end has come, since a worker may be killed in the middle of one. */
  private static final class WholeRows extends OutputStream {
    private final OutputStream out;
    private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();
    private boolean quoted;
    private boolean any;

    WholeRows(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      int whole = 0;
      for (int i = 0; i < length; i++) {
        quoted ^= bytes[offset + i] == '"';
        whole = bytes[offset + i] == '\n' && !quoted ? i + 1 : whole;
      }
      if (whole > 0) {
        unfinished.write(bytes, offset, whole);
        unfinished.writeTo(out);
        unfinished.reset();
        any = true;
      }
      unfinished.write(bytes, offset + whole, length - whole);
    }
  }
}
