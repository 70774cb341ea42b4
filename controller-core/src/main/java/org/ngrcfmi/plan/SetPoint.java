package org.ngrcfmi.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.StepMap;

/** An equilibrium of a twin, stable or not, and the parameter value that has it. */
public record SetPoint(double parameter, List<Double> state) {
  private static final int ITERATIONS = 100;
  private static final double CONVERGED = 1e-7;

  /** In training ranges. Polynomials have roots far out that no plant has. */
  private static final double FARTHEST = 20;

  /** Feedback makes up for an equilibrium that is off by this many deviations. */
  private static final double AGREED = 0.25;

  /**
   * The equilibrium at which a signal, or the parameter, has the given value. Newton's method
   * starts from the mean of the training runs and then from their ends.
   *
   * @param inputs values of the twin's further inputs
   * @throws GoalNotMetException if it finds none
   */
  public static SetPoint of(Twin twin, String name, double value, Map<String, Double> inputs) {
    return find(twin, name, value, inputs)
        .orElseThrow(
            () ->
                new GoalNotMetException(
                    "the twin has no equilibrium with %s = %s. Choose a set point nearer to the"
                            .formatted(name, Numbers.plain(value))
                        + " training runs, or add training values near it."));
  }

  private static Optional<SetPoint> find(
      Twin twin, String name, double value, Map<String, Double> inputs) {
    int signals = twin.signals().size();
    int fixed =
        name.equals(twin.parameter()) ? signals : Names.indexOf("signal", name, twin.signals());
    double[] resting = Goal.restingInputs(twin, inputs);
    double[] mean = twin.coverage().signals().stream().mapToDouble(Spread::mean).toArray();
    Optional<SetPoint> found = solve(twin, mean, resting, fixed, value);
    for (var anchor : twin.coverage().anchors()) {
      found = found.or(() -> solve(twin, anchor.history().tail(1).row(0), resting, fixed, value));
    }
    return found;
  }

  /**
   * Whether a twin did well in its selection, and all twins of its ensemble have this equilibrium.
   */
  public boolean isAgreed(Twin twin, String name, double value, Map<String, Double> inputs) {
    List<Spread> usual = twin.coverage().signals();
    return twin.evidence()
        .filter(evidence -> evidence.selection().adequate() && !evidence.peers().isEmpty())
        .map(
            evidence ->
                evidence.peers().stream()
                    .map(peer -> find(twin.peer(peer), name, value, inputs))
                    .allMatch(
                        other ->
                            other.isPresent()
                                && Math.abs(other.get().parameter - parameter)
                                    <= AGREED * twin.coverage().parameter().deviation()
                                && IntStream.range(0, state.size())
                                    .allMatch(
                                        s ->
                                            Math.abs(other.get().state.get(s) - state.get(s))
                                                <= AGREED * usual.get(s).deviation())))
        .orElse(false);
  }

  /** The unknowns are the state and then the parameter; number {@code fixed} is held at a value. */
  private static Optional<SetPoint> solve(
      Twin twin, double[] start, double[] inputs, int fixed, double value) {
    int n = start.length;
    int tapped = twin.features().taps() * n;
    StepMap map = twin.stepMap();
    double[] unknown = Arrays.copyOf(start, n + 1);
    unknown[n] = inputs[Coverage.PARAMETER];
    double[] variables = new double[tapped + inputs.length];
    System.arraycopy(inputs, 0, variables, tapped, inputs.length);
    double[] next = new double[n];
    double[] jacobian = new double[n * variables.length];
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      for (int v = 0; v <= tapped; v++) {
        variables[v] = unknown[v < tapped ? v % n : n];
      }
      map.apply(variables, next);
      map.jacobian(jacobian);
      var slope = new DMatrixRMaj(n + 1, n + 1);
      var change = new DMatrixRMaj(n + 1, 1);
      for (int s = 0; s < n; s++) {
        for (int v = 0; v <= tapped; v++) {
          slope.add(s, v < tapped ? v % n : n, jacobian[s * variables.length + v]);
        }
        slope.add(s, s, -1);
        change.set(s, unknown[s] - next[s]);
      }
      slope.set(n, fixed, 1);
      change.set(n, value - unknown[fixed]);
      if (!CommonOps_DDRM.solve(slope, change.copy(), change)) {
        break;
      }
      double size = 0;
      boolean plausible = true;
      for (int i = 0; i <= n; i++) {
        unknown[i] += change.get(i);
        Spread usual = i < n ? twin.coverage().signals().get(i) : twin.coverage().parameter();
        size = Math.max(size, Math.abs(change.get(i)) / usual.deviation());
        plausible &= Math.abs(unknown[i] - usual.mean()) <= FARTHEST * usual.width();
      }
      if (size < CONVERGED && plausible) {
        return Optional.of(new SetPoint(unknown[n], Arrays.stream(unknown, 0, n).boxed().toList()));
      }
    }
    return Optional.empty();
  }
}
