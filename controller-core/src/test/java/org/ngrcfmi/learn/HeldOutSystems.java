package org.ngrcfmi.learn;

import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.sin;

import java.util.List;
import org.ngrcfmi.regime.Grid;

/**
 * Systems that were written down after the rules of selection and of trust were frozen. A change of
 * either rule that they have informed needs new ones.
 */
final class HeldOutSystems {
  private HeldOutSystems() {}

  static List<Challenge> all() {
    Plant halvorsen =
        Plant.flow(
            (x, p) ->
                of(
                    -p[0] * x[0] - 4 * x[1] - 4 * x[2] - x[1] * x[1],
                    -p[0] * x[1] - 4 * x[2] - 4 * x[0] - x[2] * x[2],
                    -p[0] * x[2] - 4 * x[0] - 4 * x[1] - x[0] * x[0]),
            0.02,
            1,
            -5,
            0,
            0);
    Plant shimizu =
        Plant.flow(
            (x, p) -> of(x[1], x[0] - p[0] * x[1] - x[0] * x[2], x[0] * x[0] - 0.45 * x[2]),
            0.1,
            1,
            0.3,
            0.1,
            0.2);
    Plant predator =
        Plant.flow(
            (x, p) ->
                of(x[0] * (1 - x[0] / p[0] - x[1] / (1 + x[0])), x[1] * (x[0] / (1 + x[0]) - 0.5)),
            0.25,
            1,
            0.5,
            0.6);
    Plant ricker = Plant.map((x, p) -> of(x[0] * exp(p[0] * (1 - x[0]))), 1, 0.3);
    Plant delayed = Plant.map((x, p) -> of(p[0] * x[0] * (1 - x[1]), x[0]), 1, 0.2, 0.1);
    Plant neurons =
        Plant.flow(
            (x, p) ->
                of(
                    (1 - x[0]) / (1 + exp(-1.3 * (16 * x[0] - 12 * x[1] + p[0] - 4))) - x[0],
                    (1 - x[1]) / (1 + exp(-2 * (15 * x[0] - 3 * x[1] - 3.7))) - x[1]),
            0.05,
            1,
            0.1,
            0.05);
    Plant iodine =
        Plant.flow(
            (x, p) ->
                of(
                    10 - x[0] - 4 * x[0] * x[1] / (1 + x[0] * x[0]),
                    p[0] * x[0] * (1 - x[1] / (1 + x[0] * x[0]))),
            0.03,
            1,
            1,
            3);
    Plant genesio =
        Plant.flow(
            (x, p) -> of(x[1], x[2], x[0] * x[0] - p[0] * x[0] - 2.92 * x[1] - 1.2 * x[2]),
            0.05,
            1,
            0.5,
            -0.5,
            0.2);
    Plant atmosphere =
        Plant.flow(
            (x, p) ->
                of(
                    0.25 * (p[0] - x[0]) - x[1] * x[1] - x[2] * x[2],
                    x[0] * x[1] - 4 * x[0] * x[2] - x[1] + 1,
                    4 * x[0] * x[1] + x[0] * x[2] - x[2]),
            0.03,
            1,
            1,
            1,
            0);
    Plant governor =
        Plant.flow(
            (x, p) ->
                of(
                    x[1],
                    (x[2] * x[2] * cos(x[0]) - 1) * sin(x[0]) - p[0] * x[1],
                    0.6 * (cos(x[0]) - 0.5)),
            0.1,
            1,
            0.8,
            0,
            1.3);
    return List.of(
        Challenge.of(
            "Halvorsen", halvorsen, 3000, new Grid(1.75, 2.15, 0.1), 0, new Grid(1.32, 2.32, 0.1)),
        Challenge.of(
            "Shimizu-Morioka",
            shimizu,
            3000,
            new Grid(1.3, 1.7, 0.1),
            2,
            new Grid(0.83, 2.03, 0.12)),
        Challenge.of(
            "Rosenzweig-MacArthur",
            predator,
            1500,
            new Grid(2, 2.8, 0.2),
            0,
            new Grid(1.7, 4.2, 0.25)),
        Challenge.of(
            "Ricker map", ricker, 200, new Grid(2.1, 2.5, 0.1), 0, new Grid(1.83, 2.83, 0.1)),
        Challenge.of(
            "delayed logistic map",
            delayed,
            300,
            new Grid(1.6, 1.92, 0.08),
            0,
            new Grid(1.45, 2.15, 0.07)),
        Challenge.of(
            "Wilson-Cowan", neurons, 2000, new Grid(1.3, 1.7, 0.1), 0, new Grid(1.03, 2.23, 0.12)),
        Challenge.of(
            "Lengyel-Epstein", iodine, 1500, new Grid(3.8, 5, 0.3), 0, new Grid(2.45, 5.45, 0.3)),
        Challenge.of(
            "Genesio-Tesi", genesio, 3000, new Grid(4, 5, 0.25), 0, new Grid(3.1, 6.1, 0.3)),
        Challenge.of(
            "Lorenz-84", atmosphere, 3000, new Grid(4.6, 5.8, 0.3), 0, new Grid(3.05, 8.05, 0.5)),
        Challenge.of(
            "Watt governor",
            governor,
            2000,
            new Grid(0.5, 0.7, 0.05),
            0,
            new Grid(0.31, 0.81, 0.05)));
  }

  private static double[] of(double... values) {
    return values;
  }
}
