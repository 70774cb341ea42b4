package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.PlantModel;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.RidgeRegression;

/** What each actuator does to each signal in one step, laid out as in {@link PlantModel.Wiring}. */
final class ActuatorEffects {
  private static final double RIDGE = 1e-3;

  /** Samples farther than this many training ranges outside them say little about actuators. */
  private static final double KNOWN_MARGIN = 0.1;

  private final Twin twin;
  private final List<Actuator> actuators;
  private final int signals;
  private final int[] direct;
  private final double[][] effect;

  private ActuatorEffects(Twin twin, List<Actuator> actuators) {
    this.twin = twin;
    this.actuators = actuators;
    signals = twin.signals().size();
    direct =
        IntStream.range(0, actuators.size())
            .filter(j -> !twin.inputs().contains(actuators.get(j).name()))
            .toArray();
    effect = new double[signals * actuators.size()][signals + 1];
  }

  static Series of(Twin twin, ControlSettings settings) {
    var effects = new ActuatorEffects(twin, settings.actuators());
    if (effects.direct.length > 0 && settings.excitation().isEmpty()) {
      effects.assumeForces();
    } else if (effects.direct.length > 0) {
      effects.learn(settings.excitation());
    }
    return Series.of(effects.effect);
  }

  /** The twin alone, commanded through its own inputs. */
  private PlantModel bareTwin() {
    int inputs = twin.inputs().size();
    return new PlantModel(
        twin,
        new PlantModel.Wiring(
            twin.coverage().inputs().stream().map(Spread::mean).toList(),
            IntStream.range(0, inputs).boxed().toList(),
            twin.coverage().inputs().stream().map(Spread::mean).toList(),
            Series.repeat(signals * inputs, new double[signals + 1])));
  }

  /** A force held over a step adds ∫ exp(J·t) dt, which the trapezoid rule puts at h·(I + A)/2. */
  private void assumeForces() {
    if (direct.length != signals || actuators.size() != signals) {
      throw new InvalidInputException(
          ("the effect of the actuators is unknown: name one force for each of the signals %s, in"
                  + " that order, or give runs in which the actuators were excited")
              .formatted(twin.signals()));
    }
    PlantModel model = bareTwin();
    double[] state = new double[model.stateSize()];
    Arrays.setAll(state, i -> twin.coverage().signals().get(i % signals).mean());
    model.advance(state, twin.coverage().inputs().stream().mapToDouble(Spread::mean).toArray());
    model.linearise();
    for (int s = 0; s < signals; s++) {
      for (int j = 0; j < signals; j++) {
        double identity = s == j ? 1 : 0;
        // With delay taps, the derivative by the newest one alone is not the plant's.
        double a = twin.features().taps() == 1 ? model.byTap(s, j) : identity;
        effect[s * signals + j][0] = twin.step() * (identity + a) / 2;
      }
    }
  }

  /** Regresses what the twin fails to predict on each command times 1 and each signal. */
  private void learn(List<Run> runs) {
    int inputs = twin.inputs().size();
    if (runs.stream().anyMatch(run -> run.inputs().columns() != inputs + actuators.size())) {
      throw new InvalidInputException("an excited run needs a column per input and per actuator");
    }
    List<Spread> commands = Spread.ofColumns(runs.stream().map(Run::inputs).toList());
    double[] size =
        Arrays.stream(direct).mapToDouble(j -> commands.get(inputs + j).deviation()).toArray();
    for (int k = 0; k < direct.length; k++) {
      if (size[k] == 0) {
        throw new InvalidInputException(
            "actuator '" + actuators.get(direct[k]).name() + "' never moves in the excited runs");
      }
    }
    int features = direct.length * (signals + 1);
    var regression = new RidgeRegression(features, signals);
    int rows = runs.stream().mapToInt(run -> addRun(run, size, regression)).sum();
    if (rows < 2 * features) {
      throw new InvalidInputException(
          "only %s excited samples lie in the training region and %s are needed; excite more gently"
              .formatted(rows, 2 * features));
    }
    unscale(regression.solve(RIDGE), size);
  }

  private int addRun(Run run, double[] size, RidgeRegression regression) {
    PlantModel model = bareTwin();
    int inputs = twin.inputs().size();
    double[] row = new double[direct.length * (signals + 1) + signals];
    int added = 0;
    for (int at = twin.features().historyLength() - 1; at + 1 < run.samples(); at++) {
      double[] state = model.stateAt(run.signals(), at);
      if (!isKnown(state)) {
        continue;
      }
      int column = 0;
      for (int k = 0; k < direct.length; k++) {
        double push = run.inputs().get(at, inputs + direct[k]) - actuators.get(direct[k]).neutral();
        row[column++] = push / size[k];
        for (int s = 0; s < signals; s++) {
          Spread usual = twin.coverage().signals().get(s);
          row[column++] = push / size[k] * (state[s] - usual.mean()) / usual.deviation();
        }
      }
      model.advance(state, run.inputs().row(at));
      for (int s = 0; s < signals; s++) {
        row[column++] = run.signals().get(at + 1, s) - state[s];
      }
      regression.add(row);
      added++;
    }
    return added;
  }

  private boolean isKnown(double[] state) {
    for (int s = 0; s < signals; s++) {
      Spread seen = twin.coverage().signals().get(s);
      double margin = KNOWN_MARGIN * seen.width();
      if (state[s] < seen.min() - margin || state[s] > seen.max() + margin) {
        return false;
      }
    }
    return true;
  }

  private void unscale(Series weights, double[] size) {
    for (int s = 0; s < signals; s++) {
      for (int k = 0; k < direct.length; k++) {
        double[] b = effect[s * actuators.size() + direct[k]];
        b[0] = weights.get(s, k * (signals + 1)) / size[k];
        for (int i = 0; i < signals; i++) {
          Spread usual = twin.coverage().signals().get(i);
          b[1 + i] = weights.get(s, k * (signals + 1) + 1 + i) / size[k] / usual.deviation();
          b[0] -= b[1 + i] * usual.mean();
        }
      }
    }
  }
}
