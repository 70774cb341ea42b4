package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** The derivatives of each sample in a twin's state: by the weights, a gap, and by the offsets. */
final class Sensitivities {
  /** Those that fade are set to zero below this, before they become slow subnormals. */
  private static final double FADED = 1e-50;

  private static final int FADE_INTERVAL = 16;

  final double[][] rows;
  private final double[][] fresh;
  private final double[][] oldest;
  private final DrivenModel model;
  private final Segments.Column[] columns;
  private final double[] jacobian;

  /** How many samples of the state depend on anything: none in a fit of single steps. */
  private final int moving;

  private int steps;

  Sensitivities(DrivenModel model, Segments.Column[] columns, int offsets) {
    this.model = model;
    this.columns = columns;
    moving = offsets == 0 ? 0 : model.history;
    rows = new double[model.history][columns.length + 1 + offsets];
    fresh = new double[model.signals][columns.length + 1 + offsets];
    oldest = new double[model.signals][];
    jacobian = new double[model.signals * model.width];
  }

  void clear() {
    for (int h = 0; h < moving; h++) {
      Arrays.fill(rows[h], 0);
    }
  }

  /** Follows the model's last step. */
  void advance() {
    model.linearise(jacobian);
    for (int s = 0; s < model.signals; s++) {
      double[] row = fresh[s];
      Arrays.fill(row, 0);
      for (int h = 0; h < moving; h++) {
        Gram.addScaled(row, jacobian[s * model.width + h], rows[h], row.length);
      }
    }
    for (int c = 0; c < columns.length; c++) {
      fresh[columns[c].signal()][c] += model.byWeight(columns[c].signal(), columns[c].feature());
    }
    int kept = model.history - model.signals;
    System.arraycopy(rows, kept, oldest, 0, model.signals);
    System.arraycopy(rows, 0, rows, model.signals, kept);
    System.arraycopy(fresh, 0, rows, 0, model.signals);
    System.arraycopy(oldest, 0, fresh, 0, model.signals);
    boolean fade = steps++ % FADE_INTERVAL == 0;
    for (int h = 0; fade && h < moving; h++) {
      for (int c = 0; c < rows[h].length; c++) {
        rows[h][c] = Math.abs(rows[h][c]) < FADED ? 0 : rows[h][c];
      }
    }
  }
}
