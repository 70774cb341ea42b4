package org.ngrcfmi.app.transition.trial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.plan.Arrival;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/** The worker's side of an example trial: streams every row as CSV. */
record TraceWork(TrialSetup setup) implements Work {
  private static final String DISTANCE = "target_distance";

  @Override
  public Job start(Models models) {
    List<String> signals = setup.plant().settings().signals();
    var loop = new TrialLoop(setup, models);
    Arrival arrival = setup.arrival();
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(signals);
    Stream.concat(loop.controllerColumns().stream(), Stream.of(DISTANCE))
        .forEach(name -> header.add(signals.contains(name) ? "controller." + name : name));
    return (trial, result) -> {
      var csv = new CsvWriter(result, header);
      csv.flush();
      loop.run(trial, Change.NONE, rows -> write(rows, arrival, csv));
    };
  }

  private void write(Rows rows, Arrival arrival, CsvWriter csv) {
    try {
      for (int row = 0; row < rows.count(); row++) {
        Series state = Series.of(Arrays.copyOf(rows.row(row), setup.usual().size()));
        double distance = state.isFinite() ? arrival.distance(state.row(0)) : Double.NaN;
        csv.number(rows.time(row)).numbers(rows.row(row)).number(distance).endRow();
      }
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
