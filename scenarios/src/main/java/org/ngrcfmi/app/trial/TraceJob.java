package org.ngrcfmi.app.trial;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.plan.Arrival;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/** The worker's side of an example trial: streams every row as CSV. */
final class TraceJob implements Job {
  private static final String DISTANCE = "target_distance";

  private final List<String> signals;
  private final TrialLoop loop;
  private final Arrival arrival;

  TraceJob(byte[] configuration) {
    TrialSetup setup = Wire.read(configuration, TrialSetup.class);
    signals = setup.plant().settings().signals();
    arrival = setup.arrival();
    loop = new TrialLoop(setup);
  }

  @Override
  public void run(int trial, OutputStream result) throws IOException {
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(signals);
    Stream.concat(loop.controllerColumns().stream(), Stream.of(DISTANCE))
        .forEach(name -> header.add(signals.contains(name) ? "controller." + name : name));
    var csv = new CsvWriter(result, header);
    csv.flush();
    loop.run(trial, Change.NONE, rows -> write(rows, csv));
  }

  @Override
  public void close() {
    loop.close();
  }

  private void write(Rows rows, CsvWriter csv) {
    double[] values = new double[rows.columns()];
    try {
      for (int row = 0; row < rows.count(); row++) {
        for (int column = 0; column < values.length; column++) {
          values[column] = rows.value(row, column);
        }
        Series state = Series.of(Arrays.copyOf(values, signals.size()));
        double distance = state.isFinite() ? arrival.distance(state.row(0)) : Double.NaN;
        csv.number(rows.time(row)).numbers(values).number(distance).endRow();
      }
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
