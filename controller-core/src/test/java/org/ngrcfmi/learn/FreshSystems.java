package org.ngrcfmi.learn;

import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static java.lang.Math.tanh;
import static org.ngrcfmi.learn.KnownSystems.vector;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.regime.Grid;

/** Further systems, which had no part in how settings are selected. */
final class FreshSystems {
  private FreshSystems() {}

  static List<Challenge> all() {
    Plant compressor =
        Plant.flow(
            (x, p) -> {
              double u = x[0] / 0.25 - 1;
              return vector(
                  0.8 * (0.3 + 0.18 * (1 + 1.5 * u - 0.5 * u * u * u) - x[1]),
                  (x[0] - p[0] * sqrt(x[1])) / 0.8);
            },
            0.2,
            1,
            0.55,
            0.6);
    Plant fitz =
        Plant.flow(
            (x, p) ->
                vector(
                    x[0] - x[0] * x[0] * x[0] / 3 - x[1] + p[0], 0.08 * (x[0] + 0.7 - 0.8 * x[1])),
            0.2,
            2,
            0,
            0);
    Plant pendulum =
        Plant.flow((x, p) -> vector(x[1], p[0] - 0.3 * x[1] - sin(x[0])), 0.1, 1, 0, 0);
    Plant selkov =
        Plant.flow(
            (x, p) ->
                vector(
                    -x[0] + 0.08 * x[1] + x[0] * x[0] * x[1],
                    p[0] - 0.08 * x[1] - x[0] * x[0] * x[1]),
            0.1,
            1,
            1,
            1);
    Plant henon =
        Plant.map((x, p) -> vector(1 - p[0] * x[0] * x[0] + x[1], 0.3 * x[0]), 1, 0.1, 0.1);
    Plant jerk =
        Plant.flow(
            (x, p) -> vector(x[1], x[2], -p[0] * x[2] + x[1] * x[1] - x[0]), 0.1, 2, 4, 1.2, -1.5);
    Plant arneodo =
        Plant.flow(
            (x, p) -> vector(x[1], x[2], p[0] * x[0] - 3.5 * x[1] - x[2] - x[0] * x[0] * x[0]),
            0.05,
            1,
            1,
            0.5,
            0);
    Plant landau =
        Plant.flow(
            (x, p) -> {
              double r = p[0] - x[0] * x[0] - x[1] * x[1];
              return vector(r * x[0] - x[1], x[0] + r * x[1]);
            },
            0.1,
            1,
            1,
            0);
    Plant sub =
        Plant.flow(
            (x, p) -> {
              double q = x[0] * x[0] + x[1] * x[1], r = p[0] + q - q * q;
              return vector(r * x[0] - x[1], x[0] + r * x[1]);
            },
            0.1,
            1,
            0.3,
            0);
    Plant fold =
        Plant.flow((x, p) -> vector(x[1], p[0] - x[0] + x[0] * x[0] - 0.4 * x[1]), 0.1, 1, 0, 0);
    Plant sat = Plant.flow((x, p) -> vector(x[1], -x[0] - x[1] + p[0] * tanh(x[1])), 0.1, 1, 2, 0);
    Plant hr =
        Plant.flow(
            (x, p) ->
                vector(
                    x[1] - x[0] * x[0] * x[0] + 3 * x[0] * x[0] - x[2] + p[0],
                    1 - 5 * x[0] * x[0] - x[1],
                    0.02 * (4 * (x[0] + 1.6) - x[2])),
            0.1,
            4,
            -1,
            -5,
            2);
    Plant duffing =
        Plant.flow(
            (x, p) ->
                vector(
                    x[1],
                    x[0] - x[0] * x[0] * x[0] - 0.3 * x[1] + p[0] * x[2],
                    -1.2 * x[3] + x[2] * (1 - x[2] * x[2] - x[3] * x[3]),
                    1.2 * x[2] + x[3] * (1 - x[2] * x[2] - x[3] * x[3])),
            0.1,
            2,
            1,
            0,
            1,
            0);
    Plant goodwin =
        Plant.flow(
            (x, p) ->
                vector(
                    1 / (1 + Math.pow(x[2], 10)) - p[0] * x[0],
                    x[0] - p[0] * x[1],
                    x[1] - p[0] * x[2]),
            0.2,
            1,
            0.2,
            0.5,
            1.2);
    Plant bru =
        Plant.flow(
            (x, p) ->
                vector(
                    p[1] - (p[0] + 1) * x[0] + x[0] * x[0] * x[1],
                    p[0] * x[0] - x[0] * x[0] * x[1]),
            0.05,
            1,
            1.5,
            2.2);
    List<Run> two = new ArrayList<>();
    for (double b : vector(1.4, 1.6, 1.8))
      for (double a : vector(1, 1.1, 1.2)) two.add(bru.run(1000, i -> vector(b, a)));
    return List.of(
        Challenge.of(
            "compressor surge",
            compressor,
            2000,
            new Grid(0.44, 0.52, 0.02),
            1,
            new Grid(0.39, 0.65, 0.02)),
        Challenge.of(
            "FitzHugh-Nagumo",
            fitz,
            2000,
            new Grid(0.1, 0.26, 0.04),
            0,
            new Grid(0.05, 0.55, 0.05)),
        Challenge.of(
            "driven pendulum",
            pendulum,
            1000,
            new Grid(0.3, 0.7, 0.1),
            1,
            new Grid(0.05, 1.25, 0.1)),
        Challenge.of(
            "Selkov glycolysis",
            selkov,
            2000,
            new Grid(0.9, 1.1, 0.05),
            0,
            new Grid(0.52, 1.22, 0.07)),
        Challenge.of(
            "Hénon map", henon, 300, new Grid(0.5, 0.9, 0.1), 0, new Grid(0.25, 1.55, 0.1)),
        Challenge.of(
            "quadratic jerk",
            jerk,
            3000,
            new Grid(2.09, 2.15, 0.015),
            0,
            new Grid(2.002, 2.172, 0.017)),
        Challenge.of(
            "Arneodo", arneodo, 3000, new Grid(1.9, 2.7, 0.2), 0, new Grid(1.45, 4.15, 0.3)),
        Challenge.of(
            "Stuart-Landau",
            landau,
            1000,
            new Grid(-0.5, -0.1, 0.1),
            0,
            new Grid(-0.65, 0.55, 0.1)),
        Challenge.of(
            "subcritical Hopf",
            sub,
            1000,
            new Grid(-0.7, -0.3, 0.1),
            0,
            new Grid(-0.45, 0.45, 0.1)),
        Challenge.of(
            "fold", fold, 1000, new Grid(0.08, 0.2, 0.03), 0, new Grid(0.035, 0.335, 0.03)),
        Challenge.of(
            "saturating feedback",
            sat,
            1000,
            new Grid(0.4, 0.8, 0.1),
            0,
            new Grid(0.35, 1.55, 0.1)),
        Challenge.of(
            "Hindmarsh-Rose", hr, 5000, new Grid(2, 2.8, 0.2), 0, new Grid(1.1, 3.7, 0.26)),
        Challenge.of(
            "forced Duffing",
            duffing,
            3000,
            new Grid(0.2, 0.26, 0.015),
            0,
            new Grid(0.183, 0.323, 0.014)),
        Challenge.of(
            "Goodwin", goodwin, 2000, new Grid(0.7, 0.9, 0.05), 2, new Grid(0.42, 0.98, 0.07)),
        Challenge.of(
            "Selkov, x only",
            selkov.measuring(0),
            2000,
            new Grid(0.9, 1.1, 0.05),
            0,
            new Grid(0.52, 1.22, 0.07)),
        new Challenge(
            "Brusselator, two parameters",
            bru,
            () -> two,
            0,
            new Grid(1.35, 2.65, 0.13),
            List.of(1.05)));
  }
}
