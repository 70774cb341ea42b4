package org.ngrcfmi.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.simulation.Validation;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.StoredTwin;

@Tag("slow")
class IdentifierTest {
  private static final Plant TANK =
      Plant.flow((x, u) -> new double[] {u[0] - 0.5 * Math.sqrt(Math.max(0, x[0]))}, 1, 2, 1);

  @Test
  void findsADeadTimeExactly() {
    double[] u = steps(1, 600, 0, 2);
    double[] y = new double[u.length];
    for (int i = 12; i + 1 < y.length; i++) {
      y[i + 1] = 0.8 * y[i] + 0.2 * u[i - 12];
    }
    MeasuredTwin twin = Identifier.learn(recordings(run(y, u)));

    assertThat(twin.errors().get(0)).isLessThan(1e-6);
    assertThat(twin.selection().reasons().get(0)).contains("linear", "dead time of 12 s");
    assertThat(twin.feedThrough()).isNull();
  }

  @Test
  void aNoisyTankIsLearnedToItsNoiseAndTheReportedErrorHolds(@TempDir Path folder)
      throws IOException {
    Identifier.learn(recordings(tank(1, 0.02))).write(folder.resolve("twin.json"));
    StoredTwin stored = StoredTwin.read(folder.resolve("twin.json"));
    List<Validation.Entry> entries = Validation.of(stored, List.of(tank(2, 0.02)), 20).entries();
    double error = entries.get(0).rmse().get(0);

    assertThat(error)
        .isLessThan(0.03)
        .isLessThan(entries.get(entries.size() - 1).rmse().get(0) / 3);
    assertThat(stored.measured().errors().get(0)).isBetween(error / 2, 2 * error);
    assertThat(stored.measured().noise().get(0)).isCloseTo(0.02, within(0.004));
    assertThat(stored.measured().selection().adequate()).isTrue();
  }

  @Test
  void aSignalThatOverflowsIsClipped() {
    double[] u = steps(3, 500, 0, 2);
    double[] y = new double[u.length];
    for (int i = 0; i + 1 < y.length; i++) {
      y[i + 1] = Math.min(1.2, 0.7 * y[i] + 0.3 * u[i]);
    }
    MeasuredTwin twin = Identifier.learn(recordings(run(y, u)));

    assertThat(twin.causal().twin().saturations())
        .containsExactly(new DrivenTwin.Saturation(0, 1.2, true));
    assertThat(twin.errors().get(0)).isLessThan(1e-4);
  }

  @Test
  void aPendulumThatTurnsOverGetsASine() {
    double[] u = steps(4, 500, -1.6, 1.6);
    double[] y = new double[u.length];
    for (int i = 0; i + 1 < y.length; i++) {
      y[i + 1] = y[i] + 0.3 * (u[i] - 0.2 * y[i] - 0.15 * Math.sin(y[i]));
    }
    MeasuredTwin twin = Identifier.learn(recordings(run(y, u)));

    assertThat(twin.causal().twin().bounded()).anyMatch(f -> f.kind() == BoundedFeature.Kind.SINE);
    assertThat(twin.errors().get(0)).isLessThan(1e-4);
  }

  /** A twin that learned the cycle by heart would seem exact on any repeat of it. */
  @Test
  void repeatedCyclesDoNotHideWhatTheInputCannotExplain() {
    double[] cycle = steps(5, 200, -1, 1);
    double[] hidden = steps(6, 200, -0.3, 0.3);
    double[] u = IntStream.range(0, 1600).mapToDouble(i -> cycle[i % 200]).toArray();
    double[] unexplained = new double[u.length];
    double[] y = new double[u.length];
    for (int i = 0; i + 1 < y.length; i++) {
      y[i + 1] = 0.7 * y[i] + 0.3 * (u[i] + hidden[i % 200]);
      unexplained[i + 1] = 0.7 * unexplained[i] + 0.3 * hidden[i % 200];
    }
    double deviation = Spread.ofColumns(List.of(column(unexplained))).get(0).deviation();
    MeasuredTwin twin = Identifier.learn(recordings(run(y, u)));

    assertThat(twin.errors().get(0)).isBetween(deviation / 2, 2 * deviation);
    assertThat(twin.selection().reasons()).anyMatch(s -> s.contains("only repeat earlier ones"));
  }

  @Test
  void anInputThatWasNotRecordedIsNamedAsTheCause() {
    double[] u = steps(7, 600, -1, 1);
    double[] hidden = steps(8, 600, -1, 1);
    double[] y = new double[u.length];
    for (int i = 0; i + 1 < y.length; i++) {
      y[i + 1] = 0.7 * y[i] + 0.3 * (u[i] + hidden[i]);
    }
    Selection selection = Identifier.learn(recordings(run(y, u))).selection();

    assertThat(selection.adequate()).isFalse();
    assertThat(selection.reasons()).anyMatch(s -> s.contains("was not recorded"));
  }

  @Test
  void recordingsPastTheLimitsAreRefused() {
    List<String> many = IntStream.range(0, 13).mapToObj(i -> "y" + i).toList();
    var wide =
        new Recordings(
            many, List.of("u"), 1, List.of(Run.at(Series.repeat(99, new double[13]), 1)));

    assertThatThrownBy(() -> Identifier.learn(wide)).hasMessageContaining("the limit is 12");
    assertThatThrownBy(
            () -> Identifier.learn(recordings(run(steps(1, 30, 0, 1), steps(2, 30, 0, 1)))))
        .hasMessageContaining("too few rows");
  }

  private static Run tank(long seed, double noise) {
    double[] u = steps(seed, 600, 0.15, 1);
    double[] y = TANK.run(u.length, i -> new double[] {u[i]}).signals().column(0);
    var random = new Random(seed);
    return run(Arrays.stream(y).map(level -> level + noise * random.nextGaussian()).toArray(), u);
  }

  /** Random levels, each held for twelve samples on average. */
  private static double[] steps(long seed, int samples, double low, double high) {
    var random = new SplittableRandom(seed);
    double[] values = new double[samples];
    for (int i = 0; i < samples; i++) {
      values[i] = i == 0 || random.nextInt(12) == 0 ? random.nextDouble(low, high) : values[i - 1];
    }
    return values;
  }

  private static Run run(double[] y, double[] u) {
    return new Run(column(y), column(u));
  }

  private static Series column(double[] values) {
    return Series.of(
        Arrays.stream(values).mapToObj(v -> new double[] {v}).toArray(double[][]::new));
  }

  private static Recordings recordings(Run run) {
    return new Recordings(List.of("y"), List.of("u"), 1, List.of(run));
  }
}
