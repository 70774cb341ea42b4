package org.ngrcfmi.experiment;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.data.Scratch;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.worker.Job;

/** The worker's side of a {@link FmuTestbed}. Rows go out as they come, so a crash loses none. */
final class TestbedJob implements Job {
  /** A design takes hundreds of batches, so its plant stays unpacked until the worker ends. */
  private static final Map<FmuPlant, Fmu> PLANTS = new HashMap<>();

  /** Either drives, or trials under each of the designs, or trials under a controller FMU. */
  record Batch(
      FmuPlant plant,
      TrackingProblem problem,
      List<Drive> drives,
      List<TrackingDesign> designs,
      @Nullable String controller,
      List<Trial> trials) {
    int tasks() {
      return drives.size() + trials.size() * Math.max(1, designs.size());
    }
  }

  private final Batch batch;
  private final Plant plant;
  private @Nullable Fmu controller;
  private @Nullable Scratch unpacked;
  private int design = -1;

  TestbedJob(byte[] configuration) {
    batch = Wire.read(configuration, Batch.class);
    Fmu fmu = PLANTS.computeIfAbsent(batch.plant(), FmuPlant::open);
    plant =
        (conditions, inputs) ->
            new FmuSimulation(batch.plant(), fmu, batch.problem(), conditions, inputs);
    controller = batch.controller() == null ? null : Fmu.open(Path.of(batch.controller()));
  }

  @Override
  public void run(int task, OutputStream result) {
    Columns columns = Columns.of(batch.problem());
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * columns.closedLoop());
    Consumer<double[]> rows =
        row -> {
          bytes.asDoubleBuffer().put(row);
          try {
            result.write(bytes.array(), 0, Double.BYTES * row.length);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Optional<String> failure =
        batch.drives().isEmpty()
            ? trial(task, rows)
            : batch.drives().get(task).run(batch.problem(), plant, rows);
    if (failure.isPresent()) {
      throw new ModelFailedException("", Double.NaN, failure.get(), List.of());
    }
  }

  @Override
  public void close() {
    if (controller != null) {
      controller.close();
    }
    if (unpacked != null) {
      unpacked.close();
    }
  }

  private Optional<String> trial(int task, Consumer<double[]> rows) {
    Trial trial = batch.trials().get(task % batch.trials().size());
    Fmu exported =
        batch.designs().isEmpty()
            ? Objects.requireNonNull(controller)
            : candidate(task / batch.trials().size());
    return trial.run(
        batch.problem(),
        plant,
        delayed -> new FmuController(exported, batch.problem(), trial.conditions().step(), delayed),
        rows);
  }

  /** A design runs in the C runtime, which gives the bits of the Java one in half the time. */
  private Fmu candidate(int index) {
    if (controller == null || index != design) {
      close();
      try {
        unpacked = Scratch.create();
        ControllerFmu.of(batch.designs().get(index)).writeRunnable(unpacked.folder());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      controller = Fmu.open(unpacked.folder());
      design = index;
    }
    return controller;
  }
}
