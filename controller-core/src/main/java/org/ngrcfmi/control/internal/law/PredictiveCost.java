package org.ngrcfmi.control.internal.law;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.control.internal.model.Section;
import org.ngrcfmi.data.Series;

/**
 * What the predictive law minimises. All weights multiply squares.
 *
 * <p>Each step of the horizon costs the signals' errors, their changes, their excess over soft
 * bounds, and the commands' moves. The end costs ξᵀPξ, where ξ is the state's drift in one more
 * step with the inputs held, followed by the signals' errors. No term ties a command or an
 * untracked signal to a value, so every steady state on the set points costs nothing.
 *
 * @param moves per command
 * @param terminal P
 */
public record PredictiveCost(List<Signal> signals, List<Double> moves, Series terminal) {
  /** The terminal cost looks 2¹⁰ samples ahead. */
  private static final int DOUBLINGS = 10;

  /** A signal's weights, and its soft bounds, which may be infinite. */
  public record Signal(double error, double change, double excess, double low, double high) {}

  /**
   * The cost whose terminal part is the LQR cost-to-go of the twin's linear fit.
   *
   * @param scales the usual size of each signal and then each input, which conditions the recursion
   */
  public static PredictiveCost of(
      DrivenModel model, List<Signal> signals, List<Double> moves, List<Double> scales) {
    int size = model.size;
    int n = model.signals;
    SimpleMatrix fit = model.stateSpace();
    // A move changes the last input as well as the present one, if the inputs are then held.
    SimpleMatrix held = fit.cols(0, size).copy();
    SimpleMatrix present = fit.cols(size, model.width);
    int last = model.history;
    held.insertIntoThis(0, last, held.cols(last, last + model.inputs).plus(present));
    SimpleMatrix push = present.cols(0, moves.size());
    SimpleMatrix a = SimpleMatrix.identity(size + n);
    a.insertIntoThis(0, 0, held);
    a.insertIntoThis(size, 0, SimpleMatrix.identity(n));
    SimpleMatrix b = held.mult(push).minus(push).concatRows(push.rows(0, n));
    // The residuals of a step are c·ξ + d·move: the signals' changes, and then their errors.
    SimpleMatrix c = new SimpleMatrix(2 * n, size + n);
    c.insertIntoThis(0, 0, SimpleMatrix.identity(n));
    c.insertIntoThis(n, 0, a.rows(size, size + n));
    SimpleMatrix d = push.rows(0, n).concatRows(push.rows(0, n));
    SimpleMatrix w =
        diagonal(2 * n, i -> i < n ? signals.get(i).change() : signals.get(i - n).error());
    IntToDoubleFunction scale =
        i -> scales.get(i < last ? i % n : i < size ? n + (i - last) % model.inputs : i - size);
    SimpleMatrix up = diagonal(size + n, scale);
    SimpleMatrix down = diagonal(size + n, i -> 1 / scale.applyAsDouble(i));
    SimpleMatrix units = diagonal(moves.size(), j -> scales.get(n + j));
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
                .plus(units.mult(diagonal(moves.size(), moves::get)).mult(units)),
            c.transpose().mult(w).mult(d),
            DOUBLINGS);
    return new PredictiveCost(signals, moves, Series.of(down.mult(p).mult(down).toArray2()));
  }

  void write(Section out) {
    signals.forEach(s -> out.add(s.error(), s.change(), s.excess(), s.low(), s.high()));
    out.add(moves).add(terminal.flat());
  }

  private static SimpleMatrix diagonal(int size, IntToDoubleFunction element) {
    return SimpleMatrix.diag(IntStream.range(0, size).mapToDouble(element).toArray());
  }
}
