package org.ngrcfmi.track.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.testing.OdePlants;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

class ParameterScreeningTest {
  private static final TrackingProblem PROBLEM =
      TrackingProblem.of(
              List.of("x"),
              List.of(OdePlants.actuator("u", -1, 1)),
              List.of(new Band("x", -0.5, 0.5)))
          .withDisturbances(List.of(new TrackingProblem.Disturbance(new Band("sun", 0, 1), 0)));

  /** The rates of x and its speed, from those two, the inputs, and each parameter by name. */
  private interface Equations {
    double[] rates(double[] x, double[] u, ToDoubleFunction<String> p);
  }

  @Test
  void theFewThatActAmongHundredsComeInTheOrderOfTheirEffect() {
    List<String> names = IntStream.range(0, 700).mapToObj(i -> "p" + i).toList();
    assertThat(
            chosen(
                names,
                (x, u, p) ->
                    new double[] {
                      p.applyAsDouble("p650") * u[0]
                          - x[0]
                          + 0.02 * p.applyAsDouble("p3") * u[1]
                          + 0.1 * p.applyAsDouble("p333"),
                      0
                    }))
        .extracting(Parameter::name)
        .containsExactly("p650", "p333", "p3");
  }

  @Test
  void aResonanceKeepsItsWholeChangeAndAnExponentDoesNot() {
    assertThat(
            chosen(
                List.of("c"),
                (x, u, p) ->
                    new double[] {x[1], 400 * p.applyAsDouble("c") * (0.45 * u[0] - x[0])}))
        .singleElement()
        .satisfies(c -> assertThat(c.change()).isCloseTo(0.1, within(1e-9)));
    assertThat(
            chosen(
                List.of("e"),
                (x, u, p) ->
                    new double[] {
                      u[0] - x[0] + 0.5 * Math.exp(25 * (1 - p.applyAsDouble("e"))), 0
                    }))
        .singleElement()
        .satisfies(e -> assertThat(e.change()).isLessThan(0.03));
  }

  private static List<Parameter> chosen(List<String> names, Equations equations) {
    Plant plant =
        (conditions, first) ->
            OdePlants.of(
                    (x, u, unused) ->
                        equations.rates(x, u, name -> conditions.values().getOrDefault(name, 1.0)),
                    1,
                    0,
                    0)
                .start(conditions, first);
    return new ParameterScreening(
            Testbed.of(PROBLEM, plant), new Plant.Conditions(0.1, 10, Map.of()), List.of(0.0))
        .choose(names.stream().map(name -> Parameter.of(name, 1, 0, 9)).toList());
  }
}
