package org.ngrcfmi.plan;

import java.util.List;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Settling;

/**
 * A run to be judged, of a twin or of a plant.
 *
 * @param switchRow the row at which the parameter, or the plan, begins to move
 * @param settling how the rows from there approached the target
 */
public record Transition(
    List<String> signals, double step, Series states, int switchRow, Settling settling) {

  /** One signal, from {@code lead} rows before the switch, or as many as there are, to the end. */
  public double[] signal(String name, int lead) {
    return from(lead).column(Names.indexOf("signal", name, signals));
  }

  Series from(int lead) {
    return states.slice(Math.max(0, switchRow - lead), states.rows());
  }
}
