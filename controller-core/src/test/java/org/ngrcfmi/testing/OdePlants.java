package org.ngrcfmi.testing;

import java.util.List;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;

/** Plants in this process, for the set-point designer. Their one parameter is named {@code p}. */
public final class OdePlants {
  /** The derivatives, from the states, the inputs and the parameter. */
  @FunctionalInterface
  public interface Equations {
    double[] rates(double[] x, double[] u, double p);
  }

  public static final List<Parameter> PARAMETER = List.of(new Parameter("p", 1, 0.9, 1.1));

  private OdePlants() {}

  /** Its signals are its first {@code shown} states. */
  public static Plant of(Equations equations, int shown, double... start) {
    return (conditions, resting) ->
        new Plant.Simulation() {
          private final double p = conditions.values().getOrDefault("p", 1.0);
          private double[] x = start;

          @Override
          public void read(double[] signals) {
            System.arraycopy(x, 0, signals, 0, shown);
          }

          @Override
          public boolean step(double[] inputs) {
            Ode ode = (state, parameter) -> equations.rates(state, inputs, parameter);
            int parts = conditions.subSteps();
            for (int i = 0; i < parts; i++) {
              x = ode.step(x, p, new double[x.length], conditions.step() / parts);
            }
            return true;
          }
        };
  }

  public static Actuator actuator(String name, double min, double max) {
    return new Actuator(name, 0, 0, min, max, Double.POSITIVE_INFINITY);
  }
}
