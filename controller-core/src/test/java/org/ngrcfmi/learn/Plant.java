package org.ngrcfmi.learn;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.Ode;

/** A system with known equations, of whose states some are measured. */
record Plant(Law next, double step, Series start, List<Integer> measured) {
  /** The derivatives or the next state, from the state and the inputs. */
  @FunctionalInterface
  interface Law {
    double[] apply(double[] x, double[] inputs);
  }

  /** A differential equation, advanced by {@code substeps} RK4 steps per sample. */
  static Plant flow(Law derivative, double step, int substeps, double... start) {
    Law next =
        (x, inputs) -> {
          Ode ode = (state, unused) -> derivative.apply(state, inputs);
          double[] state = x;
          for (int i = 0; i < substeps; i++) {
            state = ode.step(state, 0, new double[x.length], step / substeps);
          }
          return state;
        };
    return map(next, step, start);
  }

  static Plant map(Law next, double step, double... start) {
    return new Plant(
        next, step, Series.of(start), IntStream.range(0, start.length).boxed().toList());
  }

  Plant measuring(Integer... states) {
    return new Plant(next, step, start, List.of(states));
  }

  /** Runs from the start state; the run ends early if the plant blows up. */
  Run run(int samples, IntFunction<double[]> inputsAt) {
    var signals = new Series.Builder(measured.size(), samples);
    var inputs = new Series.Builder(inputsAt.apply(0).length, samples);
    double[] x = start.row(0);
    for (int i = 0; i < samples && Arrays.stream(x).allMatch(v -> Math.abs(v) < 1e6); i++) {
      double[] state = x;
      signals.add(measured.stream().mapToDouble(s -> state[s]).toArray());
      inputs.add(inputsAt.apply(i));
      x = next.apply(x, inputsAt.apply(i));
    }
    return new Run(signals.build(), inputs.build());
  }
}
