package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;

/**
 * What a run gave.
 *
 * @param rows one for each sample, laid out by {@link Columns}
 * @param failure why it ended early, or null
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Episode(Series rows, @Nullable String failure) {
  /** The signals and the inputs, to learn from. */
  public Run recorded(TrackingProblem problem) {
    Columns columns = Columns.of(problem);
    var signals = new Series.Builder(columns.inputs(), rows.rows());
    var inputs = new Series.Builder(problem.inputs().size(), rows.rows());
    for (int i = 0; i < rows.rows(); i++) {
      double[] row = rows.row(i);
      signals.add(row);
      inputs.add(row, columns.inputs());
    }
    return new Run(signals.build(), inputs.build());
  }

  /** The rows of each hold of a closed-loop run, as far as it came. */
  public List<Series> holds(TrackingProblem problem) {
    double[] numbers = rows.column(Columns.of(problem).hold());
    List<Series> holds = new ArrayList<>();
    for (int from = 0, to = 1; to <= numbers.length; to++) {
      if (to == numbers.length || numbers[to] != numbers[from]) {
        holds.add(rows.slice(from, to));
        from = to;
      }
    }
    return holds;
  }
}
