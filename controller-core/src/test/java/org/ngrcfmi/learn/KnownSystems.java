package org.ngrcfmi.learn;

import static java.lang.Math.abs;
import static java.lang.Math.exp;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.testing.PowerPlant;

/** The systems on which the rules for selection and trust were developed. */
final class KnownSystems {
  static final Plant POWER =
      Plant.flow(
          (x, p) -> PowerPlant.ODE.derivative(x, p[0]), PowerPlant.STEP, 1, PowerPlant.start());
  static final Plant LORENZ =
      Plant.flow(
          (x, p) ->
              vector(10 * (x[1] - x[0]), x[0] * (p[0] - x[2]) - x[1], x[0] * x[1] - 8 * x[2] / 3),
          0.005,
          1,
          1,
          1,
          100);
  static final Plant ROSSLER = Plant.flow((x, p) -> rossler(x, 0.2, p[0]), 0.1, 2, 1, 1, 1);
  static final Plant BRUSSELATOR = Plant.flow((x, p) -> brusselator(x, p[0], 1), 0.05, 1, 1.5, 2.5);
  static final Plant TANKS =
      Plant.flow(
          (x, p) -> vector(p[0] - sqrt(x[0]), sqrt(x[0]) - 0.8 * sqrt(x[1])), 0.1, 1, 0.4, 0.5);
  static final Plant VAN_DER_POL =
      Plant.flow((x, p) -> vector(x[1], (p[0] - x[0] * x[0]) * x[1] - x[0]), 0.05, 1, 1.5, 0);

  private KnownSystems() {}

  static Challenge power(int samples) {
    return Challenge.of(
        "power system, " + samples + " samples",
        POWER,
        samples,
        new Grid(2.98947, 2.98977, 5e-5),
        3,
        new Grid(2.98978, 2.98983, 2e-6));
  }

  static Challenge lorenz() {
    return Challenge.of(
        "Lorenz", LORENZ, 5000, new Grid(100, 100.3, 0.1), 2, new Grid(99.3, 100.7, 0.1));
  }

  static Challenge rossler() {
    return Challenge.of(
        "Rössler, period doubling",
        ROSSLER,
        3000,
        new Grid(2.4, 3.6, 0.3),
        0,
        new Grid(2.05, 5.05, 0.2));
  }

  static Challenge hopf() {
    return Challenge.of(
        "Brusselator, Hopf from the stable side",
        BRUSSELATOR,
        1500,
        new Grid(1.5, 1.9, 0.1),
        0,
        new Grid(1.45, 2.55, 0.1));
  }

  static Challenge tanks() {
    return Challenge.of(
        "two tanks, square roots",
        TANKS,
        600,
        new Grid(0.8, 1.2, 0.1),
        1,
        new Grid(0.65, 1.45, 0.1));
  }

  static Challenge partlyMeasured() {
    return Challenge.of(
        "van der Pol, position only",
        VAN_DER_POL.measuring(0),
        1500,
        new Grid(-0.5, -0.1, 0.1),
        0,
        new Grid(-0.65, 0.55, 0.1));
  }

  static Challenge twoParameters() {
    Plant plant = Plant.flow((x, p) -> rossler(x, p[1], p[0]), 0.1, 2, 1, 1, 1);
    List<IntFunction<double[]>> settings = new ArrayList<>();
    for (double c : vector(2.5, 3, 3.5)) {
      for (double a : vector(0.14, 0.16, 0.18)) {
        settings.add(i -> vector(c, a));
      }
    }
    return new Challenge(
        "Rössler, two parameters",
        plant,
        () -> settings.stream().map(s -> plant.run(2000, s)).toList(),
        0,
        new Grid(2.25, 4.65, 0.2),
        List.of(0.2));
  }

  static Challenge ramp() {
    return new Challenge(
        "Rössler, one run under a ramp",
        ROSSLER,
        () -> List.<Run>of(ROSSLER.run(10_000, i -> vector(2.4 + 1.2 * i / 10_000))),
        0,
        new Grid(2.05, 4.65, 0.2),
        List.of());
  }

  static List<Challenge> all() {
    List<Challenge> all = new ArrayList<>();
    all.addAll(List.of(power(300), power(10_000), lorenz(), rossler(), hopf(), tanks()));
    all.addAll(List.of(partlyMeasured(), twoParameters(), ramp()));
    all.addAll(nonPolynomial());
    all.addAll(hiddenStates());
    Plant logistic = Plant.map((x, p) -> vector(p[0] * x[0] * (1 - x[0])), 1, 0.2);
    all.add(
        Challenge.of(
            "logistic map", logistic, 200, new Grid(3.1, 3.5, 0.1), 0, new Grid(2.83, 3.93, 0.1)));
    return all;
  }

  private static List<Challenge> nonPolynomial() {
    Plant thomas =
        Plant.flow(
            (x, p) ->
                vector(sin(x[1]) - p[0] * x[0], sin(x[2]) - p[0] * x[1], sin(x[0]) - p[0] * x[2]),
            0.2,
            1,
            1,
            0.2,
            -0.3);
    Plant prey =
        Plant.flow(
            (x, p) ->
                vector(
                    x[0] * (1 - x[0] / p[0]) - x[0] * x[1] / (1 + x[0]),
                    x[1] * (x[0] / (1 + x[0]) - 0.5)),
            0.2,
            1,
            1.8,
            0.6);
    Plant foodChain = Plant.flow((x, p) -> foodChain(x, p[0]), 0.5, 2, 0.55, 0.35, 0.8);
    Plant chua = Plant.flow((x, p) -> chua(x, p[0]), 0.03, 2, 0.7, 0, 0);
    Plant reactor = Plant.flow((x, p) -> reactor(x, p[0]), 0.02, 2, 0.8, 3.5);
    return List.of(
        Challenge.of(
            "Thomas, sines",
            thomas,
            3000,
            new Grid(0.24, 0.32, 0.02),
            0,
            new Grid(0.195, 0.365, 0.01)),
        Challenge.of(
            "predator and prey, saturating",
            prey,
            1500,
            new Grid(2.2, 2.8, 0.15),
            0,
            new Grid(2.05, 3.65, 0.2)),
        Challenge.of(
            "food chain, saturating",
            foodChain,
            4000,
            new Grid(0.9, 0.96, 0.015),
            2,
            new Grid(0.882, 1.012, 0.01)),
        Challenge.of(
            "Chua, piecewise linear",
            chua,
            4000,
            new Grid(7.6, 8.2, 0.15),
            0,
            new Grid(7.42, 8.82, 0.1)),
        Challenge.of(
            "stirred reactor, Arrhenius",
            reactor,
            1500,
            new Grid(0.14, 0.18, 0.01),
            1,
            new Grid(0.112, 0.202, 0.01)));
  }

  private static List<Challenge> hiddenStates() {
    Grid training = new Grid(2.4, 3.6, 0.3);
    Grid unseen = new Grid(2.25, 4.45, 0.2);
    return List.of(
        Challenge.of("Rössler, x only", ROSSLER.measuring(0), 4000, training, 0, unseen),
        Challenge.of("Rössler, y only", ROSSLER.measuring(1), 4000, training, 0, unseen),
        Challenge.of("Rössler, x and y", ROSSLER.measuring(0, 1), 4000, training, 0, unseen),
        Challenge.of(
            "Lorenz, x and z",
            LORENZ.measuring(0, 2),
            5000,
            new Grid(100, 100.3, 0.1),
            1,
            new Grid(99.3, 100.7, 0.1)),
        Challenge.of(
            "Brusselator, x only",
            BRUSSELATOR.measuring(0),
            1500,
            new Grid(1.5, 1.9, 0.1),
            0,
            new Grid(1.45, 2.35, 0.1)));
  }

  private static double[] rossler(double[] x, double a, double c) {
    return vector(-x[1] - x[2], x[0] + a * x[1], 0.2 + x[2] * (x[0] - c));
  }

  private static double[] brusselator(double[] x, double b, double a) {
    return vector(a - (b + 1) * x[0] + x[0] * x[0] * x[1], b * x[0] - x[0] * x[0] * x[1]);
  }

  private static double[] foodChain(double[] x, double capacity) {
    double grazing = 2.009 * x[0] / (x[0] + 0.16129);
    double hunting = 2.876 * x[1] / (x[1] + 0.5);
    return vector(
        x[0] * (1 - x[0] / capacity) - 0.4 * grazing * x[1],
        0.4 * x[1] * (grazing - 1) - 0.08 * hunting * x[2],
        0.08 * x[2] * (hunting - 1));
  }

  private static double[] chua(double[] x, double alpha) {
    double diode = -5 * x[0] / 7 - 3 * (abs(x[0] + 1) - abs(x[0] - 1)) / 14;
    return vector(alpha * (x[1] - x[0] - diode), x[0] - x[1] + x[2], -100 * x[1] / 7);
  }

  private static double[] reactor(double[] x, double damkoehler) {
    double rate = damkoehler * (1 - x[0]) * exp(x[1]);
    return vector(rate - x[0], 14 * rate - 3 * x[1]);
  }

  static double[] vector(double... values) {
    return values;
  }
}
