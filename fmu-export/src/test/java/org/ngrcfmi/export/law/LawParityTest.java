package org.ngrcfmi.export.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TransitionController;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/** Closes the loop with the Java law, and has the C law answer the same measurements. */
class LawParityTest {
  private static final double FROM = 0.6;
  private static final int SAMPLES = 7000;
  private static final ControlSettings FORCES =
      ControlSettings.of(List.of(Actuator.unlimited("F_x", 0), Actuator.unlimited("F_y", 0)));
  private static final ControlSettings PARAMETER =
      ControlSettings.of(List.of(Actuator.unlimited("p", FROM)));
  private static final Model JOINT = Model.of(new FeatureMap.Joint(1, 1, 3, 1));

  private static NativeLaw nativeLaw;

  private record Model(Twin twin, Plan plan) {
    static Model of(FeatureMap features) {
      Twin twin = Oscillator.twin(features);
      return new Model(twin, Plan.search(twin, Goal.fastest(twin, FROM, 1, 20)));
    }

    ControllerDesign design(ControlSettings settings, Law law) {
      return ControllerDesign.of(twin, plan, settings.withLaw(law));
    }
  }

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    nativeLaw = new NativeLaw(folder);
  }

  static Stream<Named<ControllerDesign>> designs() {
    var noisy = List.of(new Sensor("y", 0.02), new Sensor("x", 0.01));
    var partial = List.of(new Sensor("y", 0.01));
    var limited =
        ControlSettings.of(
            List.of(
                new Actuator("F_x", 0, 0.1, -0.6, 0.6, 5),
                new Actuator("F_y", 0, -0.2, -0.7, 0.6, 4)));
    Model taps = Model.of(new FeatureMap.Joint(2, 3, 3, 1));
    Model paper = Model.of(new FeatureMap.Paper(1, 1, List.of(1, 2, 3), 2, 0.3));
    return Stream.of(
        Named.of("proportional", JOINT.design(FORCES, Law.PROPORTIONAL)),
        Named.of("feed-forward", JOINT.design(FORCES, Law.FEED_FORWARD)),
        Named.of("switch", JOINT.design(PARAMETER, Law.SWITCH)),
        Named.of("lqr", JOINT.design(PARAMETER, Law.LQR)),
        Named.of("limits", JOINT.design(limited, Law.FEED_FORWARD)),
        Named.of(
            "learned effects", JOINT.design(FORCES.withExcitation(Oscillator.excited()), Law.LQR)),
        Named.of("filter", JOINT.design(FORCES.withSensors(noisy), Law.FEED_FORWARD)),
        Named.of("switch, filter", JOINT.design(PARAMETER.withSensors(noisy), Law.SWITCH)),
        Named.of("lqr, one sensor", JOINT.design(FORCES.withSensors(partial), Law.LQR)),
        Named.of("held signal", held().design(limited, Law.LQR)),
        Named.of(
            "held signal, filter", held().design(FORCES.withSensors(partial), Law.FEED_FORWARD)),
        Named.of("taps, lqr", taps.design(FORCES, Law.LQR)),
        Named.of("taps, lqr, filter", taps.design(PARAMETER.withSensors(noisy), Law.LQR)),
        Named.of("paper's features", paper.design(FORCES, Law.PROPORTIONAL)));
  }

  /** The oscillator's centre, which is unstable. */
  private static Model held() {
    Goal usual = Goal.fastest(JOINT.twin(), FROM, FROM, 20);
    var goal =
        new Goal(
            usual.schedule(),
            usual.objectives(),
            "x",
            usual.inputs(),
            List.of(0.0, 0.0),
            usual.search(),
            "x");
    return new Model(JOINT.twin(), Plan.search(JOINT.twin(), goal));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void agreeThroughEveryPhaseWithBothDelays(ControllerDesign design) throws Exception {
    for (boolean delayed : new boolean[] {false, true}) {
      var samples = new Series.Builder(3 + design.sensors().size(), SAMPLES);
      DoubleStream.Builder expected = DoubleStream.builder();
      Set<Phase> phases = closeLoop(design, delayed, samples, expected);

      assertThat(phases).containsExactlyInAnyOrder(Phase.values());
      assertArrayEquals(
          expected.build().toArray(), nativeLaw.replay(design.resource(), samples.build()), 1e-12);
    }
  }

  @Test
  void damagedTablesAreRefused() {
    byte[] whole = JOINT.design(FORCES, Law.PROPORTIONAL).resource();
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;
    byte[] newer = whole.clone();
    newer[8]++;
    byte[] shortened = Arrays.copyOf(whole, whole.length - 8);
    var checksum = new CRC32();
    checksum.update(shortened, 16, shortened.length - 16);
    ByteBuffer.wrap(shortened).order(ByteOrder.LITTLE_ENDIAN).putInt(12, (int) checksum.getValue());

    assertRefused(new byte[3], "not a control law");
    assertRefused(newer, "version");
    assertRefused(flipped, "checksum");
    assertRefused(shortened, "do not fit");
  }

  private static void assertRefused(byte[] resource, String why) {
    assertThatThrownBy(() -> nativeLaw.replay(resource, Series.of())).hasMessageContaining(why);
  }

  /** A hold that wraps round its loop, then three kinds of fault, each cleared by disabling. */
  private static Set<Phase> closeLoop(
      ControllerDesign design,
      boolean delayed,
      Series.Builder samples,
      DoubleStream.Builder answers) {
    var law = new TransitionController(design.tables());
    var random = new SplittableRandom(1);
    Set<Phase> phases = EnumSet.noneOf(Phase.class);
    double[] plant = {0.3, 0.7};
    for (int i = 0; i < SAMPLES; i++) {
      boolean enabled = i >= 50 && (i < 4000 || i % 1000 >= 20);
      double gain = i < 2000 ? design.gain() : 3;
      double[] measured = new double[design.sensors().size()];
      for (int k = 0; k < measured.length; k++) {
        double value = plant[design.signals().indexOf(design.sensors().get(k))];
        measured[k] = sensor(i, value + (design.filtered() ? 0.01 : 1e-4) * random.nextGaussian());
      }
      double[] acting = law.command();
      law.step(measured, enabled, delayed, gain);
      double[] u = delayed ? acting : law.command();
      plant =
          u.length == 1
              ? Oscillator.step(plant, u[0], 0, 0)
              : Oscillator.step(plant, FROM, u[0], u[1]);
      DoubleStream flags = DoubleStream.of(enabled ? 1 : 0, delayed ? 1 : 0, gain);
      samples.add(DoubleStream.concat(flags, Arrays.stream(measured)).toArray());
      answers.add(law.phase().code());
      Arrays.stream(law.command()).forEach(answers::add);
      Arrays.stream(law.reference()).forEach(answers::add);
      phases.add(law.phase());
    }
    return phases;
  }

  private static double sensor(int sample, double value) {
    if (sample >= 5900 && sample < 6000) {
      return 0;
    }
    return sample == 3900 ? Double.NaN : sample == 4900 ? 1000 : value;
  }
}
