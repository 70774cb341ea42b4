package org.ngrcfmi.app.trial;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.worker.Job;

/** The worker's side of {@link PlantRun}s. Rows go out as they come, so a crash loses none. */
final class PlantJob implements Job {
  record Batch(Plant plant, List<PlantRun> runs) {}

  private final Batch batch;
  private final Fmu fmu;

  PlantJob(byte[] configuration) {
    batch = Wire.read(configuration, Batch.class);
    fmu = Fmu.open(Path.of(batch.plant().file()), batch.plant().settings().startValues());
  }

  @Override
  public void run(int task, OutputStream result) {
    Plant plant = batch.plant();
    PlantRun run = batch.runs().get(task);
    Map<String, Object> start = new LinkedHashMap<>(run.startValues());
    run.drives().forEach((name, schedule) -> start.put(name, schedule.first()));
    try (FmuInstance instance = plant.instance(fmu, start).create()) {
      var master = new Orchestrator(plant.settings().step(), Order.JACOBI).add(instance);
      run.drives()
          .forEach(
              (name, schedule) -> {
                if (changes(schedule)) {
                  master.drive(instance, name, (step, time) -> schedule.at(time));
                }
              });
      plant.watch(master, instance);
      Outcome outcome = master.run(run.steps(), rows -> send(rows, run.firstRow(), result));
      if (!outcome.completed()) {
        throw new ModelFailedException(
            fmu.name(), outcome.time(), plant.reason(outcome), List.of());
      }
    }
  }

  @Override
  public void close() {
    fmu.close();
  }

  private static boolean changes(Schedule schedule) {
    return schedule.points().stream().anyMatch(point -> point.value() != schedule.first());
  }

  private static void send(Rows rows, int firstRow, OutputStream result) {
    ByteBuffer bytes = ByteBuffer.allocate(rows.count() * rows.columns() * Double.BYTES);
    for (int row = 0; row < rows.count(); row++) {
      for (int column = 0; column < rows.columns() && rows.step(row) >= firstRow; column++) {
        bytes.putDouble(rows.value(row, column));
      }
    }
    try {
      result.write(bytes.array(), 0, bytes.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
