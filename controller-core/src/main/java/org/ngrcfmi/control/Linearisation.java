package org.ngrcfmi.control;

import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.Track;

/**
 * The plant model near one row of a reference: an error e and a change u of the commands lead to
 * the error A·e + B·u + drift one step later. Errors are in units of each signal's scale.
 */
final class Linearisation {
  private final PlantModel model;
  private final double[] scale;
  private final int commands;
  private final SimpleMatrix drift;

  /** Valid until {@code model} is advanced again. */
  Linearisation(PlantModel model, Track track, int row, double[] scale) {
    double[] command = track.feedForward().row(row);
    this.model = model;
    this.scale = scale;
    this.commands = command.length;
    double[] state = model.stateAt(track.reference(), row);
    model.advance(state, command);
    model.linearise();
    drift = new SimpleMatrix(state.length, 2);
    for (int s = 0; s < scale.length; s++) {
      drift.set(s, 0, (state[s] - track.reference().get(track.next(row), s)) / scale[s]);
      double byOffset = model.byParameter(s);
      for (int j = 0; j < commands; j++) {
        byOffset += model.byCommand(s, j) * track.disturbanceFeedForward().get(row, j);
      }
      drift.set(s, 1, byOffset / scale[s]);
    }
  }

  /**
   * Two columns: the drift, and what a unit of parameter offset adds in spite of its feed-forward.
   */
  SimpleMatrix drift() {
    return drift;
  }

  SimpleMatrix byState() {
    int size = model.stateSize();
    int signals = scale.length;
    var a = new SimpleMatrix(size, size);
    for (int s = 0; s < signals; s++) {
      for (int v = 0; v < model.tapVariables(); v++) {
        a.set(s, model.stateIndex(v), model.byTap(s, v) * scale[v % signals] / scale[s]);
      }
    }
    for (int i = signals; i < size; i++) {
      a.set(i, i - signals, 1);
    }
    return a;
  }

  SimpleMatrix byCommand() {
    var b = new SimpleMatrix(model.stateSize(), commands);
    for (int s = 0; s < scale.length; s++) {
      for (int j = 0; j < commands; j++) {
        b.set(s, j, model.byCommand(s, j) / scale[s]);
      }
    }
    return b;
  }
}
