package org.ngrcfmi.export.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ngrcfmi.control.Envelope;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.ControllerSource;

/** Closes the loop with the Java set-point controller, and has the C one answer the same inputs. */
@Tag("slow")
class TrackingParityTest {
  private static final int SAMPLES = 1600;
  private static final double[] BAD = {Double.NaN, Double.NEGATIVE_INFINITY, 1e300, 40};

  private static NativeLaw nativeLaw;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    nativeLaw = new NativeLaw(folder);
  }

  static Stream<Named<TrackingDesign>> designs() {
    TrackingDesign plain = SampleTrackers.plain();
    TrackingDesign coupled = SampleTrackers.coupled();
    return Stream.of(
        Named.of("plain", plain),
        Named.of("preview", SampleTrackers.foreseeing(coupled, false)),
        Named.of("bands", SampleTrackers.foreseeing(coupled, true)),
        Named.of("bounded", SampleTrackers.bounded(plain)),
        Named.of("told", SampleTrackers.told(plain)),
        Named.of("coupled", coupled),
        Named.of("tapped", SampleTrackers.tapped()));
  }

  /** The FMU stays in {@code target}, for the check on a Cortex-M7. */
  @Test
  void plainCHasOnlyItsOwnTerms(@TempDir Path folder) throws IOException {
    Path everything = Path.of("target/runtime-cases/foreseeing/controller.fmu");
    Path plain = folder.resolve("plain.fmu");
    var design = SampleTrackers.foreseeing(SampleTrackers.coupled(), false);
    ControllerFmu.of(SampleTrackers.bounded(SampleTrackers.told(design))).write(everything);
    ControllerFmu.of(SampleTrackers.coupled()).write(plain);

    assertThat(ControllerSource.of(everything, "a").get("ngrc_a.c")).contains("price_cost(");
    assertThat(ControllerSource.of(plain, "a").get("ngrc_a.c"))
        .contains("error_cost(")
        .doesNotContain("price_cost", "trajectory_read");
  }

  @SuppressWarnings("EnumOrdinal") // The C enumeration has the same order.
  @ParameterizedTest
  @MethodSource("designs")
  void agreeToTheLastBitThroughLimitsAndFaults(TrackingDesign designed) throws Exception {
    // Whatever design found, every part of the envelope is to act.
    TrackingDesign design =
        designed.with(new Envelope(designed.envelope().followed(), 2.5, 40, 0.001));
    TrackingProblem problem = design.problem();
    int setPoints = problem.track().size();
    int width = setPoints + problem.measured().size();
    int commands = problem.actuators().size();
    int told = problem.service().appliedInputs() ? commands : 0;
    int ahead = problem.operation().ahead(design.step());
    int moving = problem.operation().moving().size();
    double[] outlook = new double[moving + ahead * ControllerFmu.forecast(problem).size()];
    Set<Fault> faults = EnumSet.noneOf(Fault.class);
    // Gauss-Seidel, Jacobi, and Jacobi at a Modelica event.
    for (int timing = 0; timing < 3; timing++) {
      var law = new TrackingController(design.tables());
      var random = new SplittableRandom(1);
      var samples =
          new Series.Builder(
              3 + width + told + 2 * commands + outlook.length + (ahead > 0 ? 1 : 0), SAMPLES);
      DoubleStream.Builder expected = DoubleStream.builder();
      Set<Phase> phases = EnumSet.noneOf(Phase.class);

      double[] plant = {0.1 * timing, 0.1};
      double[] wanted = new double[setPoints];
      double[] inputs = new double[width + told];
      double[] applied = law.command();
      for (int i = 0; i < SAMPLES; i++) {
        if (i % 60 == 0) {
          wanted = random.doubles(setPoints, -0.6, i == 300 ? 30 : 0.6).toArray();
        }
        for (int s = 0; i / 60 % 4 == 1 && s < setPoints; s++) {
          wanted[s] -= Math.signum(wanted[s]) * 0.004;
        }
        for (int k = 0; k < outlook.length; k++) {
          int channel =
              k < moving
                  ? k
                  : (k - moving) / ahead - (ControllerFmu.forecast(problem).size() - moving);
          outlook[k] =
              (i + k) % 97 == 0
                  ? BAD[i % BAD.length]
                  : (channel == 0 ? -0.4 : 0.3) + 0.1 * Math.sin(0.1 * (i + k));
        }
        System.arraycopy(wanted, 0, inputs, 0, setPoints);
        boolean frozen = i >= 1250 && i < 1450;
        for (int k = setPoints; k < width && !frozen; k++) {
          int signal = problem.signals().indexOf(problem.measured().get(k - setPoints));
          inputs[k] = (signal < 0 ? 0.3 : plant[signal]) + 1e-4 * random.nextGaussian();
        }
        boolean enabled = i % 500 >= 10;
        boolean manual = told > 0 && (!enabled || i % 170 < 20);
        double[] acting = manual ? Series.repeat(commands, 0.2).flat() : law.command();
        System.arraycopy(timing == 1 ? acting : applied, 0, inputs, width, told);
        if (i >= 600 && i < 1200 && i % 50 < 8) {
          inputs[i / 50 % inputs.length] = BAD[i / 150 % BAD.length];
        }
        inputs[setPoints] += i == 220 ? 0.8 : 0;
        double[] lower = Series.repeat(commands, i / 100 == 1 ? -0.2 : -9).flat();
        double[] upper = Series.repeat(commands, i == 90 ? -10 : 2).flat();
        double detune = 1 + i / 200 % 3;
        law.adjust(lower, upper, detune);
        law.step(
            DoubleStream.concat(Arrays.stream(inputs), Arrays.stream(outlook)).toArray(),
            enabled,
            timing > 0,
            timing == 2);
        applied = timing > 0 || manual ? acting : law.command();
        plant = SampleTrackers.step(problem, plant, applied);
        samples.add(
            Stream.of(
                    new double[] {enabled ? 1 : 0, timing},
                    inputs,
                    lower,
                    upper,
                    new double[] {detune},
                    outlook,
                    new double[ahead > 0 ? 1 : 0])
                .flatMapToDouble(Arrays::stream)
                .toArray());
        expected.add(law.phase().code());
        Stream.of(law.command(), law.reference(), law.estimates())
            .flatMapToDouble(Arrays::stream)
            .forEach(expected);
        expected.add(law.fault().code()).add(law.status().ordinal());
        phases.add(law.phase());
        faults.add(law.fault());
      }

      assertThat(phases).containsExactly(Phase.IDLE, Phase.HOLDING, Phase.FAULT);

      assertArrayEquals(
          expected.build().toArray(), nativeLaw.replay(design.resource(), samples.build()), 0);
    }
    assertThat(faults).contains(Fault.MISSING, Fault.SPIKE, Fault.BAD_SETTING);
    assertThat(faults.contains(Fault.FROZEN)).isEqualTo(!problem.bandsAlone());
  }
}
