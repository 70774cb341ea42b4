package org.ngrcfmi.app.transition.trial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/** The worker's side of an example trial: streams every row as CSV. */
record TraceWork(TrialSetup setup) implements Work {
  private static final String DISTANCE = "target_distance";

  @Override
  public Job start(Models models) {
    List<String> signals = setup.plant().settings().signals();
    var loop = new TrialLoop(setup, models);
    var legs = new Legs(setup);
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(signals);
    Stream.concat(loop.controllerColumns().stream(), Stream.of(DISTANCE))
        .forEach(name -> header.add(signals.contains(name) ? "controller." + name : name));
    if (setup.sequences() != null) {
      header.add(ControllerFmu.setPoint(setup.plant().settings().parameter()));
    }
    return (trial, result) -> {
      var csv = new CsvWriter(result, header);
      csv.flush();
      loop.run(trial, Change.NONE, new Writer(setup, legs, trial, csv));
    };
  }

  /** Adds to each row its distance from the target of its leg, and any request. */
  private static final class Writer implements Observer {
    private final TrialSetup setup;
    private final Legs legs;
    private final int trial;
    private final CsvWriter csv;
    private Legs.Leg leg;
    private int number;
    private int written;

    Writer(TrialSetup setup, Legs legs, int trial, CsvWriter csv) {
      this.setup = setup;
      this.legs = legs;
      this.trial = trial;
      this.csv = csv;
      leg = legs.get(trial, 0);
    }

    @Override
    public void accept(Rows rows) {
      try {
        for (int row = 0; row < rows.count(); row++, written++) {
          leg = written < leg.end() ? leg : legs.get(trial, ++number);
          Series state = Series.of(Arrays.copyOf(rows.row(row), setup.usual().size()));
          csv.number(rows.time(row)).numbers(rows.row(row));
          csv.number(state.isFinite() ? leg.arrival().distance(state.row(0)) : Double.NaN);
          if (leg.request() != null) {
            csv.number(
                written < leg.begin() ? setup.goal().schedule().first() : leg.request().value());
          }
          csv.endRow();
        }
        csv.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
