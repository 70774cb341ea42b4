package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.model.Effects;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.RidgeRegression;

/**
 * Learns the {@link Effects} of the actuators from runs in which they were excited.
 *
 * <p>What the twin fails to predict is regressed on each command times each term. The twin's own
 * features take part, and their weights correct the twin that the controller uses. Free runs keep
 * to a thin set of states, so a twin fitted to them alone errs beside that set, which is just where
 * actuators take the plant.
 *
 * <p>An effect may depend on the parameter, which differs from run to run. Left out, that would be
 * put down to the signals that go with each value. So it is fitted too, and taken where the plant
 * runs.
 */
final class ActuatorEffects {
  private static final double RIDGE = 1e-8;
  private static final int SAMPLES_PER_UNKNOWN = 10;
  private static final int MAX_UNKNOWNS = 200;

  private record Sample(Run run, int row) {}

  private final Twin twin;
  private final List<Spread> usual;
  private final List<Actuator> actuators;
  private final int signals;
  private final int inputs;
  private final int[] direct;

  private ActuatorEffects(Twin twin, List<Actuator> actuators) {
    this.twin = twin;
    this.actuators = actuators;
    usual = twin.coverage().signals();
    signals = twin.signals().size();
    inputs = twin.inputs().size();
    direct =
        IntStream.range(0, actuators.size())
            .filter(j -> !twin.inputs().contains(actuators.get(j).name()))
            .toArray();
  }

  /** {@code parameter} is the value at which the plant runs, unless that is an actuator. */
  static Effects of(Twin twin, ControlSettings settings, double parameter) {
    var effects = new ActuatorEffects(twin, settings.actuators());
    if (effects.direct.length > 0 && !settings.excitation().isEmpty()) {
      return effects.learn(settings.excitation(), parameter);
    }
    // The switch leaves all but the parameter at their neutral values.
    Series weights = settings.law() == Law.SWITCH ? Series.of() : effects.assume();
    return new Effects(effects.usual, weights, twin.stepMap().weights());
  }

  private Series assume() {
    if (direct.length == 0) {
      return Series.of();
    }
    if (direct.length != signals || actuators.size() != signals) {
      throw new InvalidInputException(
          ("the effect of the actuators is unknown: name one force for each of the signals %s, in"
                  + " that order, or give runs in which the actuators were excited")
              .formatted(twin.signals()));
    }
    return AssumedForces.weights(twin);
  }

  private Effects learn(List<Run> runs, double parameter) {
    if (runs.stream().anyMatch(run -> run.inputs().columns() != inputs + actuators.size())) {
      throw new InvalidInputException("an excited run needs a column per input and per actuator");
    }
    double[] size = excitationSizes(runs);
    List<Sample> samples = runs.stream().flatMap(run -> known(run).stream()).toList();
    int terms = affordableTerms(samples.size());
    Spread values =
        Spread.ofColumns(runs.stream().map(Run::inputs).toList()).get(Coverage.PARAMETER);
    // The terms below the highest degree are fitted once more, times the parameter.
    int varying = values.width() > 0 && terms > 1 ? terms > 1 + signals ? 1 + signals : 1 : 0;
    int width = terms + varying;
    var regression = new RidgeRegression(direct.length * width + twin.featureCount(), signals);
    PlantModel model = PlantModel.of(twin);
    samples.forEach(
        sample -> regression.add(row(model, sample, terms(sample, terms, varying, values), size)));
    Series solved = regression.solve(RIDGE);
    boolean commanded = actuators.stream().anyMatch(a -> a.name().equals(twin.parameter()));
    double at = commanded ? 0 : (parameter - values.mean()) / values.deviation();
    double[][] weights = new double[signals * actuators.size()][terms];
    double[][] refined = twin.stepMap().weights().toRows();
    for (int s = 0; s < signals; s++) {
      for (int f = 0; f < twin.featureCount(); f++) {
        refined[s][f] += solved.get(s, direct.length * width + f);
      }
      for (int i = 0; i < direct.length * width; i++) {
        int term = i % width;
        weights[s * actuators.size() + direct[i / width]][term % terms] +=
            (term < terms ? 1 : at) * solved.get(s, i) / size[i / width];
      }
    }
    return new Effects(usual, Series.of(weights), Series.of(refined));
  }

  private double[] excitationSizes(List<Run> runs) {
    List<Spread> commands = Spread.ofColumns(runs.stream().map(Run::inputs).toList());
    for (int j : direct) {
      if (commands.get(inputs + j).width() == 0) {
        throw new InvalidInputException(
            "actuator '" + actuators.get(j).name() + "' never moves in the excited runs");
      }
    }
    return Arrays.stream(direct).mapToDouble(j -> commands.get(inputs + j).deviation()).toArray();
  }

  /** The samples of a run from which a step ends in the region that the twin knows. */
  private List<Sample> known(Run run) {
    return IntStream.range(twin.features().historyLength() - 1, run.samples() - 1)
        .filter(row -> KnownRegion.holds(twin, run.signals().row(row + 1)))
        .mapToObj(row -> new Sample(run, row))
        .toList();
  }

  private int affordableTerms(int samples) {
    int spare = samples - 2 * twin.featureCount();
    for (int degree = 2; degree >= 0; degree--) {
      int unknowns = direct.length * Effects.terms(signals, degree);
      if (spare >= SAMPLES_PER_UNKNOWN * unknowns && (unknowns <= MAX_UNKNOWNS || degree == 0)) {
        return Effects.terms(signals, degree);
      }
    }
    throw new InvalidInputException(
        ("only %s excited samples lie in the training region and %s are needed; excite more"
                + " gently, or record longer")
            .formatted(samples, samples - spare + SAMPLES_PER_UNKNOWN * direct.length));
  }

  private double[] terms(Sample sample, int count, int varying, Spread values) {
    double[] own = new double[count];
    Effects.evaluate(usual, sample.run().signals().row(sample.row()), own);
    double parameter = sample.run().inputs().get(sample.row(), Coverage.PARAMETER);
    double[] all = Arrays.copyOf(own, count + varying);
    for (int i = 0; i < varying; i++) {
      all[count + i] = own[i] * (parameter - values.mean()) / values.deviation();
    }
    return all;
  }

  /** Each command times each term, the twin's features, and the twin's error. */
  private double[] row(PlantModel model, Sample sample, double[] terms, double[] size) {
    double[] state = model.stateAt(sample.run().signals(), sample.row());
    double[] given = sample.run().inputs().row(sample.row());

    double[] row = new double[direct.length * terms.length + twin.featureCount() + signals];
    int column = 0;
    for (int k = 0; k < direct.length; k++) {
      double push = (given[inputs + direct[k]] - actuators.get(direct[k]).neutral()) / size[k];
      for (double term : terms) {
        row[column++] = push * term;
      }
    }
    model.advance(state, given);
    for (double feature : model.features()) {
      row[column++] = feature;
    }
    for (int s = 0; s < signals; s++) {
      row[column++] = sample.run().signals().get(sample.row() + 1, s) - state[s];
    }
    return row;
  }
}
