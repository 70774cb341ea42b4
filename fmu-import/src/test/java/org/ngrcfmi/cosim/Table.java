package org.ngrcfmi.cosim;

import java.util.ArrayList;
import java.util.List;

/** An observer that keeps every row: the time, then the columns. */
public final class Table implements Observer {
  public final List<double[]> rows = new ArrayList<>();

  @Override
  public void accept(Rows block) {
    for (int row = 0; row < block.count(); row++) {
      if (block.step(row) != rows.size()) {
        throw new AssertionError("row " + rows.size() + " came as step " + block.step(row));
      }
      double[] values = new double[1 + block.columns()];
      values[0] = block.time(row);
      for (int column = 0; column < block.columns(); column++) {
        values[1 + column] = block.value(row, column);
      }
      rows.add(values);
    }
  }

  public double[] times() {
    return column(-1);
  }

  public double[] column(int column) {
    return rows.stream().mapToDouble(row -> row[1 + column]).toArray();
  }

  public double last(int column) {
    return rows.get(rows.size() - 1)[1 + column];
  }
}
