package org.ngrcfmi.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature.Kind;
import org.ngrcfmi.twin.internal.model.DrivenModel;

class DrivenTwinTest {
  /** y, its change, the last a and b, and the present a and b; then a sigmoid and a sine. */
  private static final DrivenTwin TWIN =
      new DrivenTwin(
          List.of("y"),
          List.of("a", "b"),
          1,
          2,
          1,
          IntStream.range(0, 6).mapToObj(v -> new Spread(0, 1, -1 - 0.1 * v, 1)).toList(),
          List.of(
              List.of(), List.of(0, 4), List.of(3), List.of(6), List.of(5, 7), List.of(1, 1, 2)),
          Series.of(new double[] {0.1, 0.2, -0.3, 0.4, 0.5, -0.6}),
          Series.of(new double[] {-0.1, 0.2, 0.3, -0.4, 0.5, 0.6}),
          List.of(1.0),
          List.of(
              new BoundedFeature(Kind.SIGMOID, 4, 0.1, 3),
              new BoundedFeature(Kind.SINE, 0, 0.2, 0.4)),
          List.of(new DrivenTwin.Saturation(0, 1.5, true)));

  @Test
  void boundedFeaturesAreTheFunctionsThatTheyName() {
    for (double x : new SplittableRandom(1).doubles(500, -40, 40).toArray()) {
      assertThat(new BoundedFeature(Kind.SINE, 0, 0, 1 / (2 * Math.PI)).value(x))
          .isCloseTo(Math.sin(x), within(1e-13));
      assertThat(new BoundedFeature(Kind.SIGMOID, 0, 1, 0.2).value(x))
          .isCloseTo(Math.tanh(0.2 * (x - 1)), within(0.025))
          .isBetween(-1.0, 1.0);
    }
  }

  @Test
  void theJacobianIsThatOfTheStepInsideAndOutsideTheBox() {
    var random = new SplittableRandom(2);
    var model = new DrivenModel(TWIN);
    for (int i = 0; i < 200; i++) {
      double[] point = random.doubles(6, -2, 2).toArray();
      double here = next(model, point);
      double[] jacobian = new double[6];
      model.linearise(jacobian);
      assertThat(here).isLessThanOrEqualTo(1.5);
      for (int v = 0; v < 6; v++) {
        double[] moved = point.clone();
        moved[v] += 1e-7;
        assertThat(jacobian[v]).isCloseTo((next(model, moved) - here) / 1e-7, within(1e-5));
      }
    }
  }

  @Test
  void anotherOrderOfInputsGivesTheSameStep() {
    var random = new SplittableRandom(3);
    var swapped = new DrivenModel(TWIN.withInputs(List.of("b", "a")));
    for (int i = 0; i < 50; i++) {
      double[] p = random.doubles(6, -2, 2).toArray();
      assertThat(next(swapped, new double[] {p[0], p[1], p[3], p[2], p[5], p[4]}))
          .isCloseTo(next(new DrivenModel(TWIN), p), within(1e-13));
    }
  }

  private static double next(DrivenModel model, double[] point) {
    double[] state = new double[model.size];
    model.advance(point, 0, state, 0);
    return state[0];
  }
}
