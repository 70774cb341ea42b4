package org.ngrcfmi.app.transition.trial;

import org.ngrcfmi.cosim.Observer;
import org.ngrcfmi.cosim.Rows;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;

/** Keeps the rows of one trial, split into signals, references and commands. */
final class Trace implements Observer {
  final Series.Builder states;
  final Series.Builder references;
  final Series.Builder commands;

  /** The first row whose phase is past synchronising, or -1. */
  int switchedRow = -1;

  boolean faulted;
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
        notePhase((int) row[row.length - 1]);
      }
    }
  }

  private void notePhase(int phase) {
    if (phase == ControllerFmu.PHASE_FAULT) {
      faulted = true;
    } else if (switchedRow < 0 && phase >= ControllerFmu.PHASE_TRANSITION) {
      switchedRow = states.rows() - 1;
    }
  }
}
