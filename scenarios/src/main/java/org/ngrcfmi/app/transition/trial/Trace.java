package org.ngrcfmi.app.transition.trial;

import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.Series;

/** Keeps the rows of one trial, split into signals, references, commands and phases. */
final class Trace implements Observer {
  final Series.Builder states;
  final Series.Builder references;
  final Series.Builder commands;

  final Series.Builder phases;
  private final int signals;
  private final boolean controlled;
  private final double[] row;

  Trace(TrialSetup setup) {
    signals = setup.plant().settings().signals().size();
    controlled = setup.controller() != null;
    int actuators = setup.controller() == null ? 0 : setup.controller().actuators().size();
    int rows = (int) setup.warmUp().max() + setup.stepsAfterWarmUp() + 1;
    states = new Series.Builder(signals, rows);
    references = new Series.Builder(signals, controlled ? rows : 0);
    commands = new Series.Builder(actuators, rows);
    phases = new Series.Builder(1, controlled ? rows : 0);
    row = new double[controlled ? 2 * signals + actuators + 1 : signals];
  }

  @Override
  public void accept(Rows rows) {
    for (int i = 0; i < rows.count(); i++) {
      for (int column = 0; column < row.length; column++) {
        row[column] = rows.value(i, column);
      }
      states.add(row, 0);
      if (controlled) {
        references.add(row, signals);
        commands.add(row, 2 * signals);
        phases.add(row, row.length - 1);
      }
    }
  }
}
