package org.ngrcfmi.twin.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.data.Series;

class KernelsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({"1, 2, 1", "3, 4, 7", "4, 9, 90", "9, 10, 400", "20, 21, 2000", "2, 900, 1000"})
  void everyKernelGivesTheBitsOfThePlainSum(int signals, int variables, int features) {
    FeatureProgram program = program(variables, features);
    Series weights = weights(signals, program);
    double[] constants = Kernel.constants(program, weights);
    double[] point = random.doubles(variables, -1, 1).toArray();
    double[] expected = plainStep(program, weights, point);
    assertThat(Arrays.stream(expected)).allMatch(Double::isFinite);

    for (Kernel kernel :
        new Kernel[] {
          new KernelInterpreter(program, signals), KernelCompiler.compile(program, signals)
        }) {
      double[] slots = new double[program.slots() + signals];
      Arrays.fill(slots, 1, slots.length, Double.NaN);
      slots[0] = 1;
      double[] inPlace = point.clone();
      kernel.run(inPlace, constants, slots, inPlace);
      assertThat(inPlace).startsWith(expected);
    }
    double[][] lanes = new double[variables][];
    Arrays.setAll(lanes, v -> new double[] {0, point[v]});
    new LaneMap(program, weights, 2).apply(lanes, Arrays.copyOf(lanes, signals));
    assertThat(Arrays.stream(lanes).mapToDouble(lane -> lane[1]).toArray()).startsWith(expected);
  }

  @Test
  void derivativesStayTheSameOnceTheProgramIsCompiled() {
    FeatureProgram program = program(5, 60);
    Series weights = weights(3, program);
    double[] point = random.doubles(5, -1, 1).toArray();
    double[] interpreted = jacobian(new StepMap(program, weights), point);

    assertThat(Kernels.of(program, 3).after(1_000_000)).isNotNull();

    assertThat(jacobian(new StepMap(program, weights), point)).isEqualTo(interpreted);
  }

  /** Has scaled and unscaled variables, shifted squares, and operations that nothing reads. */
  private FeatureProgram program(int variables, int features) {
    double[] centre = new double[variables];
    double[] factor = new double[variables];
    Arrays.setAll(centre, v -> v % 3 == 0 ? 0.1 : 0);
    Arrays.setAll(factor, v -> v % 2 == 0 ? 0.3 : 1);
    var builder = new FeatureProgram.Builder(centre, factor);
    builder.feature(FeatureProgram.Builder.ONE);
    for (int f = 1, slot = variables; f < features; f++) {
      int product = builder.product(random.nextInt(1, slot + 1), 1);
      int sum = builder.sum(product, random.nextInt(1, variables + 1));
      slot = builder.product(sum, random.nextBoolean() ? sum : 1);
      builder.feature(random.nextInt(4) == 0 ? random.nextInt(slot) : slot);
    }
    return builder.build();
  }

  private Series weights(int signals, FeatureProgram program) {
    var weights = new Series.Builder(program.features(), signals);
    for (int signal = 0; signal < signals; signal++) {
      weights.add(random.doubles(program.features(), -1, 1).toArray());
    }
    return weights.build();
  }

  private static double[] plainStep(FeatureProgram program, Series weights, double[] point) {
    double[] slots = new double[program.slots()];
    program.evaluate(point, slots);
    double[] next = new double[weights.rows()];
    for (int signal = 0; signal < next.length; signal++) {
      for (int f = 0; f < program.features(); f++) {
        next[signal] += weights.get(signal, f) * slots[program.slotOf(f)];
      }
      next[signal] += point[signal];
    }
    return next;
  }

  private static double[] jacobian(StepMap map, double[] point) {
    double[] result = new double[map.weights().rows() * point.length];
    map.apply(point, new double[point.length]);
    map.jacobian(result);
    return result;
  }
}
