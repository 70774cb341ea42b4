package org.ngrcfmi.export.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.RegimeRange.Status;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.Window;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Regimes on request, on plants whose regimes are known in closed form. C must answer alike. */
class LiveParityTest {
  private static final double HOME = SampleControllers.FROM;
  private static final int LEG = 1500;
  private static final ControlSettings FORCES =
      ControlSettings.of(List.of(Actuator.unlimited("F_x", 0), Actuator.unlimited("F_y", 0)));
  private static NativeLaw nativeLaw;

  @SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
  private record Sample(double[] plant, Phase phase, Fault refusal) {}

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    nativeLaw = new NativeLaw(folder);
  }

  static Stream<Named<ControllerDesign>> designs() {
    Twin joint = SampleControllers.TWIN;
    Twin taps = Oscillator.twin(new FeatureMap.Joint(2, 3, 3, 1));
    var noisy = List.of(new Sensor("y", 0.01));
    var slow = ControlSettings.of(List.of(new Actuator("p", HOME, HOME, 0, 2, 0.1)));
    return Stream.of(
        Named.of("feed-forward", SampleControllers.live(joint, FORCES, 20)),
        Named.of("forced", SampleControllers.live(joint, FORCES, 0.5)),
        Named.of("one sensor", SampleControllers.live(joint, FORCES.withSensors(noisy), 20)),
        Named.of("parameter with a rate", SampleControllers.live(joint, slow, 20)),
        Named.of("taps, lqr", SampleControllers.live(taps, FORCES.withLaw(Law.LQR), 20)));
  }

  /** The first request interrupts another, the third is a ramp, and the last three are refused. */
  @ParameterizedTest
  @MethodSource("designs")
  void theOscillatorTakesEachAmplitudeThatIsServed(ControllerDesign design) throws Exception {
    double[] values = {1, 0.4, 0.8, 1.3, Double.NaN, 0.2};
    IntToDoubleFunction request =
        n -> n < 300 ? 0.5 : n / LEG == 2 ? Math.min(0.8, 0.4 + 5e-4 * (n % LEG)) : values[n / LEG];
    for (boolean delayed : new boolean[] {false, true}) {
      List<Sample> run =
          closeLoop(
              design,
              delayed,
              new double[] {0, radius(HOME)},
              (x, u) ->
                  u.length == 1
                      ? Oscillator.step(x, u[0], 0, 0)
                      : Oscillator.step(x, HOME, u[0], u[1]),
              request,
              values.length * LEG);
      List<Sample> ends =
          IntStream.rangeClosed(1, values.length).mapToObj(i -> run.get(i * LEG - 1)).toList();
      for (int i = 0; i < values.length; i++) {
        assertThat(Math.hypot(ends.get(i).plant[0], ends.get(i).plant[1]))
            .isCloseTo(radius(values[Math.min(i, 2)]), within(0.01));
      }
      assertThat(ends)
          .extracting(Sample::refusal)
          .containsExactly(
              Fault.NONE,
              Fault.NONE,
              Fault.NONE,
              Fault.SET_POINT_OUT_OF_RANGE,
              Fault.BAD_SET_POINT,
              Fault.SET_POINT_OUT_OF_RANGE);
      assertThat(changes(run.subList(LEG, 2 * LEG)))
          .containsExactly(Phase.SYNCHRONISING, Phase.TRANSITION, Phase.HOLDING);
    }
  }

  /** The Euler step turns by 0.1 and so grows, until the damping makes up for that. */
  private static double radius(double p) {
    double step = Oscillator.STEP;
    return Math.sqrt(p + (1 - Math.sqrt(1 - step * step)) / step);
  }

  /**
   * Beyond 4 the logistic map's chaos is transient: a run leaves the unit interval after about
   * π/√(p − 4) steps, which is 7,000 here. At 4.05 it does so at once, which this range overlooks.
   */
  @Test
  void transientChaosIsHeldAndACollapseIsNeverFollowed() throws Exception {
    double edge = 4 + 2e-7;
    ControllerDesign design = logistic();
    List<Sample> run =
        closeLoop(
            design,
            false,
            new double[] {0.5},
            (x, u) -> new double[] {u[0] * x[0] * (1 - x[0])},
            n -> n < 60_000 ? edge : n < 62_000 ? 4.05 : n < 63_000 ? 3.31 : 3.2,
            66_000);

    assertThat(run).allMatch(sample -> sample.plant[0] > 0 && sample.plant[0] < 1);
    List<Sample> held = run.subList(2000, 60_000);
    assertThat(changes(held)).doesNotContain(Phase.FAULT);
    assertThat(changes(held)).filteredOn(Phase.TRANSITION::equals).hasSizeGreaterThan(2);
    assertThat(held.subList(50_000, 58_000)).anyMatch(sample -> sample.plant[0] < 1e-4);
    assertThat(run.get(61_999).refusal).isEqualTo(Fault.COLLAPSING_REGIME);
    assertThat(run.get(62_999).refusal).isEqualTo(Fault.UNTRUSTED_REGIME);
    // The two points of the period-2 orbit add up to (p + 1) / p.
    assertThat(run.get(65_998).plant[0] + run.get(65_999).plant[0])
        .isCloseTo(4.2 / 3.2, within(1e-6));
  }

  private static ControllerDesign logistic() {
    List<Run> runs = new ArrayList<>();
    for (double p : new double[] {3.2, 3.7, 3.9, 3.999}) {
      var states = new Series.Builder(1, 2000);
      DoubleStream.iterate(0.3, x -> p * x * (1 - x)).limit(2000).forEach(states::add);
      runs.add(Run.at(states.build(), p));
    }
    Twin twin =
        Twin.train(
            new Recordings(List.of("x"), List.of("p"), 1, runs),
            new FeatureMap.Joint(1, 1, 2, 2),
            1e-14);
    var range =
        new RegimeRange(
            0.01,
            List.of(
                part(3.2, 3.3, Status.SERVED),
                part(3.31, 3.31, Status.UNTRUSTED),
                // This part reaches half way to the next, which is 4.16.
                part(3.32, 3.32, Status.SERVED),
                part(5, 5, Status.COLLAPSES)),
            List.of(new Spread(0.5, 0.35, 0, 1)));
    Goal goal =
        Goal.builder(Schedule.constant(3.2), "x")
            .objectives(List.of(new Objective.FastestSettling(200)))
            .range(range)
            .build();
    return ControllerDesign.of(
        twin, Plan.search(twin, goal), ControlSettings.of(List.of(Actuator.unlimited("p", 3.2))));
  }

  private static RegimeRange.Part part(double from, double to, Status status) {
    return new RegimeRange.Part(new Window(Regime.CHAOTIC, 0, from, to), status);
  }

  private static List<Phase> changes(List<Sample> run) {
    return IntStream.range(0, run.size())
        .filter(n -> n == 0 || run.get(n).phase != run.get(n - 1).phase)
        .mapToObj(n -> run.get(n).phase)
        .toList();
  }

  /** Closes the loop with the Java law, and has the C law answer the same inputs. */
  private static List<Sample> closeLoop(
      ControllerDesign design,
      boolean delayed,
      double[] start,
      BinaryOperator<double[]> plant,
      IntToDoubleFunction request,
      int count)
      throws Exception {
    var law = new TransitionController(design.tables());
    var random = new SplittableRandom(1);
    var inputs = new Series.Builder(4 + design.sensors().size(), count);
    DoubleStream.Builder answers = DoubleStream.builder();
    List<Sample> run = new ArrayList<>();
    double[] state = start;
    for (int n = 0; n < count; n++) {
      double[] x = state;
      double noise = design.filtered() ? 0.01 : 0;
      double[] measured =
          design.sensors().stream()
              .mapToDouble(s -> x[design.signals().indexOf(s)] + noise * random.nextGaussian())
              .toArray();
      boolean enabled = n < 200 || n > 210;
      double[] acting = law.command();
      law.request(request.applyAsDouble(n));
      law.step(measured, enabled, delayed, design.gain());
      state = plant.apply(x, delayed ? acting : law.command());
      var settings =
          DoubleStream.of(
              enabled ? 1 : 0, delayed ? 1 : 0, design.gain(), request.applyAsDouble(n));
      inputs.add(DoubleStream.concat(settings, Arrays.stream(measured)).toArray());
      answers.add(law.phase().code());
      Arrays.stream(law.command()).forEach(answers::add);
      Arrays.stream(law.reference()).forEach(answers::add);
      run.add(new Sample(state, law.phase(), law.refusal()));
    }
    assertArrayEquals(
        answers.build().toArray(), nativeLaw.replay(design.resource(), inputs.build()), 1e-12);
    return run;
  }
}
