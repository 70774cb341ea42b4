package org.ngrcfmi.twin.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelCompilerTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "3, 7", "4, 90", "9, 400", "20, 2000"})
  void compiledCodeGivesTheInterpretersBits(int signals, int features) {
    var random = new SplittableRandom(features);
    var builder = new FeatureProgram.Builder(new double[3], new double[] {1, 1, 1});
    builder.feature(FeatureProgram.Builder.ONE);
    for (int f = 1, slot = 3; f < features; f++) {
      slot = builder.sum(random.nextInt(1, slot + 1), random.nextInt(4));
      slot = builder.product(slot, random.nextInt(1, 4));
      builder.feature(slot);
    }
    FeatureProgram program = builder.build();
    double[] weights = random.doubles((long) signals * features, -1, 1).toArray();
    double[] slots = new double[program.slots()];
    program.scale(random.doubles(3, -1, 1).toArray(), slots);
    double[] compiledSlots = slots.clone();
    double[] change = new double[signals];
    double[] compiledChange = new double[signals];

    new KernelInterpreter(program).run(slots, weights, change);
    KernelCompiler.compile(program, signals).run(compiledSlots, weights, compiledChange);

    assertThat(compiledSlots).isEqualTo(slots);
    assertThat(compiledChange).isEqualTo(change).doesNotContain(0.0);
  }
}
