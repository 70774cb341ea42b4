package org.ngrcfmi.learn.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.twin.BatchStepper;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/**
 * What one signal of a twin does at the end of many runs of one length. The runs go in lockstep if
 * there are enough of them, which changes no result.
 *
 * @param observed how many of the last steps are classified
 */
record LongRuns(Twin twin, int signal, int steps, int observed, double resolution) {
  private static final int MIN_LANES = 24;

  /** Where a run starts, and what its parameter does from then on. */
  record Launch(Series history, Schedule schedule) {}

  List<Behaviour> of(List<Launch> launches) {
    return launches.size() < MIN_LANES
        ? launches.parallelStream().map(this::alone).toList()
        : together(launches);
  }

  private Behaviour alone(Launch launch) {
    Stepper stepper = twin.stepper(launch.history());
    double[] tail = new double[observed];
    for (int i = 0; i < steps; i++) {
      if (!stepper.step(launch.schedule().at(i * twin.step()))) {
        return Behaviour.DIVERGED;
      }
      tail[Math.max(0, i - steps + observed)] = stepper.get(signal);
    }
    return classify(tail);
  }

  private List<Behaviour> together(List<Launch> launches) {
    BatchStepper batch = twin.batch(launches.stream().map(Launch::history).toList());
    double moving = launches.stream().mapToDouble(l -> l.schedule().end()).max().orElseThrow();
    double[][] tails = new double[observed][launches.size()];
    for (int i = 0; i < steps; i++) {
      if ((i - 1) * twin.step() < moving) {
        setParameters(batch, launches, i * twin.step());
      }
      batch.step();
      if (i >= steps - observed) {
        batch.copy(signal, tails[i - steps + observed]);
      }
    }
    return IntStream.range(0, launches.size())
        .mapToObj(run -> batch.diverged(run) ? Behaviour.DIVERGED : classify(column(tails, run)))
        .toList();
  }

  private static void setParameters(BatchStepper batch, List<Launch> launches, double time) {
    for (int run = 0; run < launches.size(); run++) {
      batch.setInput(run, 0, launches.get(run).schedule().at(time));
    }
  }

  private static double[] column(double[][] rows, int column) {
    double[] values = new double[rows.length];
    Arrays.setAll(values, row -> rows[row][column]);
    return values;
  }

  private Behaviour classify(double[] tail) {
    return Behaviour.of(tail, twin.coverage().signals().get(signal).width(), resolution);
  }
}
