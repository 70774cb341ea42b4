package org.ngrcfmi.twin.internal.model;

import java.util.List;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Which variables a twin sees.
 *
 * @param signals the columns of the runs' signals that it predicts
 * @param samples how many samples of those
 * @param inputs how many earlier inputs, beside the present ones
 */
public record Taps(List<Integer> signals, int samples, int inputs) {
  /** The taps of a twin that predicts all signals of its runs. */
  public static Taps of(DrivenTwin twin) {
    return of(twin, twin.signals());
  }

  /** The taps of a twin in runs that have these {@code columns} of signals. */
  public static Taps of(DrivenTwin twin, List<String> columns) {
    return new Taps(
        twin.signals().stream().map(columns::indexOf).toList(), twin.taps(), twin.inputTaps());
  }

  /** The first row of a run that has all its history. */
  public int firstRow() {
    return Math.max(samples - 1, inputs);
  }

  /** The state at a row, followed by that row's inputs. */
  public double[] point(Run run, int row) {
    int columns = run.inputs().columns();
    double[] point = new double[signals.size() * samples + columns * (inputs + 1)];
    int at = 0;
    for (int lag = 0; lag < samples; lag++) {
      for (int signal : signals) {
        point[at++] = run.signals().get(Math.max(0, row - lag), signal);
      }
    }
    for (int lag = 1; lag <= inputs; lag++, at += columns) {
      run.inputs().copyRow(Math.max(0, row - lag), point, at);
    }
    run.inputs().copyRow(row, point, at);
    return point;
  }

  /** The twin's variables at a row: the point, with changes in place of the earlier samples. */
  public double[] variables(Run run, int row) {
    double[] point = point(run, row);
    for (int i = signals.size() * samples - 1; i >= signals.size(); i--) {
      point[i] = point[i - signals.size()] - point[i];
    }
    return point;
  }

  /** Predicts {@code steps} rows after {@code row} from the run's inputs alone. */
  public Series freeRun(DrivenModel model, Run run, int row, int steps) {
    return model.freeRun(point(run, row), run.inputs(), row, row + steps);
  }
}
