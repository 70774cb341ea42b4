package org.ngrcfmi.export.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.data.Series;

/** Closes the loop with the Java set-point controller, and has the C one answer the same inputs. */
@Tag("slow")
class TrackingParityTest {
  private static final int SAMPLES = 1200;
  private static final double[] BAD = {Double.NaN, Double.NEGATIVE_INFINITY, 1e300, 40};

  private static NativeLaw nativeLaw;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    nativeLaw = new NativeLaw(folder);
  }

  static Stream<Named<TrackingDesign>> designs() {
    TrackingDesign plain = SampleTrackers.plain();
    return Stream.of(
        Named.of("plain", plain),
        Named.of("bounded", SampleTrackers.bounded(plain)),
        Named.of("coupled", SampleTrackers.coupled()),
        Named.of("tapped", SampleTrackers.tapped()));
  }

  @SuppressWarnings("EnumOrdinal") // The C enumeration has the same order.
  @ParameterizedTest
  @MethodSource("designs")
  void agreeToTheLastBitThroughLimitsAndFaults(TrackingDesign design) throws Exception {
    TrackingProblem problem = design.problem();
    int setPoints = problem.track().size();
    int width = setPoints + problem.measured().size();
    for (boolean delayed : new boolean[] {false, true}) {
      var law = new TrackingController(design.tables());
      var random = new SplittableRandom(1);
      var samples = new Series.Builder(2 + width, SAMPLES);
      DoubleStream.Builder expected = DoubleStream.builder();
      Set<Phase> phases = EnumSet.noneOf(Phase.class);
      double[] plant = {0.1, 0.1};
      double[] wanted = new double[setPoints];
      for (int i = 0; i < SAMPLES; i++) {
        if (i % 60 == 0) {
          wanted = random.doubles(setPoints, -0.6, i == 300 ? 30 : 0.6).toArray();
        }
        double[] inputs = Arrays.copyOf(wanted, width);
        for (int k = setPoints; k < width; k++) {
          int signal = problem.signals().indexOf(problem.measured().get(k - setPoints));
          inputs[k] = (signal < 0 ? 0.3 : plant[signal]) + 1e-3 * random.nextGaussian();
        }
        if (i >= 600 && i % 50 < 8) {
          inputs[i / 50 % width] = BAD[i / 150 % BAD.length];
        }
        boolean enabled = i % 500 >= 10;
        double[] acting = law.command();
        law.step(inputs, enabled, delayed);
        plant = SampleTrackers.step(problem, plant, delayed ? acting : law.command());
        DoubleStream flags = DoubleStream.of(enabled ? 1 : 0, delayed ? 1 : 0);
        samples.add(DoubleStream.concat(flags, Arrays.stream(inputs)).toArray());
        expected.add(law.phase().code());
        Stream.of(law.command(), law.reference()).flatMapToDouble(Arrays::stream).forEach(expected);
        expected.add(law.status().ordinal());
        phases.add(law.phase());
      }

      assertThat(phases).containsExactly(Phase.IDLE, Phase.HOLDING, Phase.FAULT);
      assertArrayEquals(
          expected.build().toArray(), nativeLaw.replay(design.resource(), samples.build()), 0);
    }
  }
}
