package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * What the end of the horizon costs: ξᵀPξ, where ξ is the state's drift in one more step with the
 * inputs held, followed by the errors of the tracked signals. Every steady state on the references
 * costs nothing.
 *
 * @param tracked for each signal, whether its error is part of ξ
 * @param matrix P
 */
public record TerminalCost(List<Boolean> tracked, Series matrix) {
  /** P looks 2¹⁰ samples ahead, which is beyond the longest horizon. */
  private static final int DOUBLINGS = 10;

  /**
   * The LQR cost-to-go of three terms on the twin's linear fit.
   *
   * @param scales the usual size of each signal and then each input, which conditions the recursion
   */
  public static TerminalCost of(
      DrivenModel model,
      ErrorCost errors,
      ChangeCost changes,
      MoveCost moves,
      List<Double> scales) {
    int commands = moves.weights().length;
    int size = model.size;
    int n = model.signals;
    SimpleMatrix fit = model.stateSpace();
    // A move changes the last input as well as the present one, if the inputs are then held.
    SimpleMatrix held = fit.cols(0, size).copy();
    SimpleMatrix present = fit.cols(size, model.width);
    int last = model.history;
    held.insertIntoThis(0, last, held.cols(last, last + model.inputs).plus(present));
    SimpleMatrix push = present.cols(0, commands);
    SimpleMatrix a = SimpleMatrix.identity(size + n);
    a.insertIntoThis(0, 0, held);
    a.insertIntoThis(size, 0, SimpleMatrix.identity(n));
    SimpleMatrix b = held.mult(push).minus(push).concatRows(push.rows(0, n));
    // The residuals of a step are c·ξ + d·move: the signals' changes, and then their errors.
    SimpleMatrix c = new SimpleMatrix(2 * n, size + n);
    c.insertIntoThis(0, 0, SimpleMatrix.identity(n));
    c.insertIntoThis(n, 0, a.rows(size, size + n));
    SimpleMatrix d = push.rows(0, n).concatRows(push.rows(0, n));
    SimpleMatrix w = diagonal(2 * n, i -> i < n ? changes.weights()[i] : errors.weights()[i - n]);
    IntToDoubleFunction scale =
        i -> scales.get(i < last ? i % n : i < size ? n + (i - last) % model.inputs : i - size);
    SimpleMatrix up = diagonal(size + n, scale);
    SimpleMatrix down = diagonal(size + n, i -> 1 / scale.applyAsDouble(i));
    SimpleMatrix units = diagonal(commands, j -> scales.get(n + j));
    c = c.mult(up);
    d = d.mult(units);
    SimpleMatrix p =
        Riccati.costToGo(
            down.mult(a).mult(up),
            down.mult(b).mult(units),
            c.transpose().mult(w).mult(c),
            d.transpose()
                .mult(w)
                .mult(d)
                .plus(units.mult(SimpleMatrix.diag(moves.weights())).mult(units)),
            c.transpose().mult(w).mult(d),
            DOUBLINGS);
    return new TerminalCost(
        Arrays.stream(errors.weights()).mapToObj(weight -> weight > 0).toList(),
        Series.of(down.mult(p).mult(down).toArray2()));
  }

  /** No cost, for a law whose horizon reaches beyond what matters. */
  public static TerminalCost none(DrivenModel model) {
    int rows = model.size + model.signals;
    return new TerminalCost(
        Collections.nCopies(model.signals, false), Series.repeat(rows, new double[rows]));
  }

  void write(Section out) {
    tracked.forEach(out::add);
    out.add(matrix.flat());
  }

  private static SimpleMatrix diagonal(int size, IntToDoubleFunction element) {
    return SimpleMatrix.diag(IntStream.range(0, size).mapToDouble(element).toArray());
  }
}
