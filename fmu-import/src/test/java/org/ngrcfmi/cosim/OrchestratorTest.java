package org.ngrcfmi.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.cosim.Outcome.Ending;

class OrchestratorTest {
  private static final List<String> OUT = List.of("out");

  /** In each step, out becomes a function of out and in. */
  private static final class Map1 implements Model {
    private final DoubleBinaryOperator next;
    private double in;
    private double out;
    private final List<Double> sizes = new ArrayList<>();

    Map1(DoubleBinaryOperator next) {
      this.next = next;
    }

    @Override
    public String name() {
      return "map";
    }

    @Override
    public Input input(List<String> variables) {
      return values -> in = values.length == 0 ? in : values[0];
    }

    @Override
    public Output output(List<String> variables) {
      return (target, offset) -> Arrays.fill(target, offset, offset + variables.size(), out);
    }

    @Override
    public boolean step(double time, double size) {
      sizes.add(size);
      out = next.applyAsDouble(out, in);
      return true;
    }
  }

  private final Map1 counter = new Map1((out, in) -> out + 1);
  private final Map1 echo = new Map1((out, in) -> in);
  private final Table table = new Table();

  private Orchestrator chain(Order order) {
    return new Orchestrator(1, order).add(counter).add(echo).observe(echo, OUT);
  }

  @Test
  void gaussSeidelPassesValuesOnWithinTheStep() {
    chain(Order.GAUSS_SEIDEL).connect(counter, "out", echo, "in").run(3, table);
    assertThat(table.column(0)).containsExactly(0, 1, 2, 3);
  }

  @Test
  void jacobiPassesValuesOnOneStepLater() {
    chain(Order.JACOBI).connect(counter, "out", echo, "in").run(3, table);
    assertThat(table.column(0)).containsExactly(0, 0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 256})
  void signalsAreAskedOncePerStepAndNoiseStaysOffTheSource(int blockSize) {
    long[] asked = {0};
    chain(Order.GAUSS_SEIDEL)
        .blockSize(blockSize)
        .connect(counter, "out", echo, "in", (step, time) -> 100.0 * asked[0]++)
        .observe(counter, OUT)
        .run(4, table);
    assertThat(table.column(0)).containsExactly(0, 1, 102, 203, 304);
    assertThat(table.column(1)).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void timeComesFromACounter() {
    Outcome outcome = new Orchestrator(0.04, Order.JACOBI).add(counter).runUntil(300, table);
    assertThat(outcome).isEqualTo(new Outcome(Ending.COMPLETED, 7500, 300, ""));
    assertThat(table.times())
        .containsExactly(LongStream.rangeClosed(0, 7500).mapToDouble(n -> n * 0.04).toArray());
  }

  @Test
  void stepsAreEqualUnlessTheyMustAddUpToTheNextTime() {
    new Orchestrator(0.1, Order.JACOBI).add(counter).runUntil(0.3);
    new Orchestrator(0.1, Order.JACOBI).stepByDifferences().add(echo).runUntil(0.3);
    assertThat(counter.sizes).containsExactly(0.1, 0.1, 0.1);
    assertThat(echo.sizes).containsExactly(0.1, 0.1, 0.3 - 0.2);
  }

  @Test
  void extraPointsAndTheStopTimeShortenSteps() {
    chain(Order.JACOBI).startTime(1).extraPoints(2.5, 0, 2, 9).runUntil(3.25, table);
    assertThat(table.times()).containsExactly(1, 2, 2.5, 3, 3.25);
  }

  @Test
  void stopsWithTheFirstRowOutOfBounds() {
    Outcome outcome = chain(Order.JACOBI).bound(counter, "out", 0, 300).run(1000, table);
    assertThat(outcome).isEqualTo(new Outcome(Ending.OUT_OF_BOUNDS, 301, 301, "out"));
    assertThat(table.rows).hasSize(302);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
  void infiniteBoundsStillDemandFiniteValues(double bad) {
    Outcome outcome =
        chain(Order.JACOBI)
            .drive(echo, "in", (step, time) -> step < 5 ? 0 : bad)
            .bound(echo, "out", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
            .run(10);
    assertThat(outcome.steps()).isEqualTo(6);
  }

  @Test
  void refusesTwoSourcesForOneInput() {
    Orchestrator wired = chain(Order.JACOBI).connect(counter, "out", echo, "in");
    assertThatThrownBy(() -> wired.drive(echo, "in", (step, time) -> 0))
        .isInstanceOf(InvalidModelException.class)
        .hasMessage("input 'in' of map has two sources");
  }

  @Test
  void noiseIsSeededAndHasTheStatedDeviation() {
    double[] values = sample(Signal.noise(2, 1));
    assertThat(values)
        .isEqualTo(sample(Signal.noise(2, 1)))
        .isNotEqualTo(sample(Signal.noise(2, 2)));
    assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(0, within(0.03));
    assertThat(Arrays.stream(values).map(v -> v * v).average().orElseThrow())
        .isCloseTo(4, within(0.08));
  }

  /** Shares of the normal distribution above a point, the last two beyond the ziggurat's layers. */
  @ParameterizedTest
  @CsvSource({
    "0.1, 0.460172",
    "1, 0.158655",
    "2, 0.0227501",
    "3, 1.3499e-3",
    "3.7, 1.078e-4",
    "4, 3.167e-5"
  })
  void noiseIsGaussianOnBothSides(double point, double share) {
    Signal noise = Signal.noise(1, 3);
    int draws = 4_000_000;
    double[] beyond = new double[2];
    for (int step = 0; step < draws; step++) {
      double value = noise.at(step, 0);
      beyond[value < 0 ? 0 : 1] += Math.abs(value) > point ? 1 : 0;
    }
    double expected = draws * share;
    assertThat(beyond)
        .containsExactly(new double[] {expected, expected}, within(4 * Math.sqrt(expected)));
  }

  private static double[] sample(Signal signal) {
    return LongStream.range(0, 100_000).mapToDouble(step -> signal.at(step, 0)).toArray();
  }
}
