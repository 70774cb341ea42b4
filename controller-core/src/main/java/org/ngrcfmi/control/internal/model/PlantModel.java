package org.ngrcfmi.control.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.StepMap;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The twin together with the actuators: what the controller expects the plant to do in one step. It
 * owns its buffers, so each thread needs its own.
 *
 * <p>A state is the last {@code depth} samples, newest first. An actuator that is one of the twin's
 * inputs acts through the twin. Any other acts through its {@link Effects}.
 */
public final class PlantModel {
  /**
   * How commands reach the twin.
   *
   * @param neutral per actuator
   * @param driver per input of the twin: the actuator that commands it, or -1
   * @param resting per input of the twin: its value if no actuator commands it
   */
  public record Wiring(
      List<Double> neutral, List<Integer> driver, List<Double> resting, Effects effects) {}

  private final StepMap map;
  private final int signals;
  private final int commands;
  private final int taps;
  private final int spacing;
  private final int depth;
  private final double[] neutral;
  private final int[] driver;
  private final double[] resting;
  private final double[] effect;
  private final List<Spread> usual;
  private final double[] terms;
  private final double[] variables;
  private final double[] jacobian;

  public PlantModel(Twin twin, Wiring wiring) {
    map = new StepMap(twin.stepMap().program(), wiring.effects().twinWeights());
    signals = twin.signals().size();
    commands = wiring.neutral().size();
    taps = twin.features().taps();
    spacing = twin.features().spacing();
    depth = twin.features().historyLength();
    neutral = wiring.neutral().stream().mapToDouble(Double::doubleValue).toArray();
    driver = wiring.driver().stream().mapToInt(Integer::intValue).toArray();
    resting = wiring.resting().stream().mapToDouble(Double::doubleValue).toArray();
    effect = wiring.effects().weights().flat();
    usual = wiring.effects().usual();
    terms = new double[wiring.effects().weights().columns()];
    variables = new double[map.program().variables()];
    jacobian = new double[signals * variables.length];
  }

  /** The twin alone, commanded through its own inputs. */
  public static PlantModel of(Twin twin) {
    List<Double> means = twin.coverage().inputs().stream().map(Spread::mean).toList();
    List<Integer> driver = IntStream.range(0, means.size()).boxed().toList();
    var none = new Effects(twin.coverage().signals(), Series.of(), twin.stepMap().weights());
    return new PlantModel(twin, new Wiring(means, driver, means, none));
  }

  public int signals() {
    return signals;
  }

  /** Writes what {@code twin/plant.c} reads. */
  public void write(Section out) {
    out.add(signals, commands, taps, spacing, driver.length).add(map);
    Arrays.stream(driver).forEach(out::add);
    out.add(resting).add(neutral);
    usual.forEach(spread -> out.add(spread.mean(), spread.deviation()));
    out.add(terms.length).add(effect);
  }

  public int stateSize() {
    return signals * depth;
  }

  /** Fills {@code command} with the neutral values, but for a commanded {@code parameter}. */
  public void nominal(double parameter, double[] command) {
    for (int j = 0; j < commands; j++) {
      command[j] = j == driver[Coverage.PARAMETER] ? parameter : neutral[j];
    }
  }

  /** The state that ends at {@code row} of a table of samples. */
  public double[] stateAt(Series samples, int row) {
    double[] state = new double[stateSize()];
    for (int lag = 0; lag < depth; lag++) {
      samples.copyRow(row - lag, state, lag * signals);
    }
    return state;
  }

  /** Moves {@code state} on by one sample during which {@code command} acts. */
  public void advance(double[] state, double[] command) {
    advance(state, command, 0);
  }

  /** The same for a plant whose parameter is off by {@code offset}. */
  public void advance(double[] state, double[] command, double offset) {
    for (int tap = 0; tap < taps; tap++) {
      System.arraycopy(state, tap * spacing * signals, variables, tap * signals, signals);
    }
    for (int input = 0; input < driver.length; input++) {
      variables[taps * signals + input] =
          driver[input] < 0 ? resting[input] : command[driver[input]];
    }
    variables[taps * signals] += offset;
    Effects.evaluate(usual, state, terms);
    age(state);
    map.apply(variables, state);
    for (int signal = 0; signal < signals; signal++) {
      for (int actuator = 0; actuator < commands; actuator++) {
        state[signal] += directEffect(signal, actuator) * (command[actuator] - neutral[actuator]);
      }
    }
  }

  /** The twin's features in the last {@link #advance}. */
  public double[] features() {
    FeatureProgram program = map.program();
    double[] slots = new double[program.slots()];
    program.evaluate(variables, slots);
    return IntStream.range(0, program.features())
        .mapToDouble(f -> slots[program.slotOf(f)])
        .toArray();
  }

  /** Makes room for a new sample; the newest one stays until it is overwritten. */
  public void age(double[] state) {
    System.arraycopy(state, 0, state, signals, signals * (depth - 1));
  }

  /** Computes the derivatives of the last {@link #advance}, for the methods below. */
  public void linearise() {
    map.jacobian(jacobian);
  }

  /** The derivative of a signal by one of the first {@link #tapVariables} variables. */
  public double byTap(int signal, int variable) {
    return jacobian[signal * variables.length + variable];
  }

  public double byParameter(int signal) {
    return byTap(signal, tapVariables());
  }

  public double byCommand(int signal, int actuator) {
    double derivative = directEffect(signal, actuator);
    for (int input = 0; input < driver.length; input++) {
      if (driver[input] == actuator) {
        derivative += byTap(signal, tapVariables() + input);
      }
    }
    return derivative;
  }

  public int tapVariables() {
    return taps * signals;
  }

  /** Where in a state a tap variable comes from. */
  public int stateIndex(int variable) {
    return variable / signals * spacing * signals + variable % signals;
  }

  private double directEffect(int signal, int actuator) {
    int at = (signal * commands + actuator) * terms.length;
    double sum = 0;
    for (int i = 0; i < terms.length; i++) {
      sum += effect[at + i] * terms[i];
    }
    return sum;
  }
}
