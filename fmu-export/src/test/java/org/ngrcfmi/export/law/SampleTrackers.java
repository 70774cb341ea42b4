package org.ngrcfmi.export.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.internal.TrackingController;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;

/** Small set-point controllers for the {@link Oscillator}, which is unstable at rest. */
public final class SampleTrackers {
  private static final double GROWTH = 0.3;
  private static final int SAMPLES = 400;
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final Actuator ON_X = new Actuator("F_x", 0, 0, -3, 3, FAR);
  private static final Band X = new Band("x", -0.5, 0.5);

  private static TrackingDesign plain;
  private static TrackingDesign coupled;

  private SampleTrackers() {}

  /** One set point, and both states measured. */
  public static synchronized TrackingDesign plain() {
    if (plain == null) {
      plain =
          design(
              TrackingProblem.of(
                  List.of("x", "y"),
                  List.of(new Actuator("F_y", 0, 0, -3, 3, FAR)),
                  List.of(new Band("y", -0.5, 0.5))));
    }
    return plain;
  }

  /** A design whose twin also has a sigmoid, a sine in a product, and a ceiling that it meets. */
  static TrackingDesign bounded(TrackingDesign design) {
    DrivenTwin t = design.twin();
    int first = t.box().size();
    List<List<Integer>> features = new ArrayList<>(t.features());
    features.addAll(List.of(List.of(first), List.of(0, first + 1)));
    double[][] weights =
        Arrays.stream(t.weights().toRows())
            .map(
                row ->
                    DoubleStream.concat(Arrays.stream(row), DoubleStream.of(2e-3, -1e-3)).toArray())
            .toArray(double[][]::new);
    var twin =
        new DrivenTwin(
            t.signals(),
            t.inputs(),
            t.step(),
            t.taps(),
            t.inputTaps(),
            t.box(),
            features,
            Series.of(weights),
            t.slopes(),
            t.changes(),
            List.of(
                new BoundedFeature(BoundedFeature.Kind.SIGMOID, first - 1, 0.1, 4),
                new BoundedFeature(BoundedFeature.Kind.SINE, 0, 0.2, 3)),
            List.of(new DrivenTwin.Saturation(0, 0.4, true)));
    return new TrackingDesign(
        design.problem(), twin, design.tuning(), design.start(), design.widths());
  }

  /** A design that is told the commands that act. */
  public static TrackingDesign told(TrackingDesign design) {
    return new TrackingDesign(
        design.problem().toBuilder().service(Service.DEFAULT.withAppliedInputs(true)).build(),
        design.twin(),
        design.tuning(),
        design.start(),
        design.widths(),
        design.envelope());
  }

  /** Two set points, a rate limit, noise, and a measured disturbance. */
  static synchronized TrackingDesign coupled() {
    if (coupled == null) {
      coupled =
          design(
              TrackingProblem.of(
                      List.of("x", "y"),
                      List.of(ON_X, new Actuator("F_y", 0.1, 0, -2, 3, 5)),
                      List.of(X, new Band("y", -0.5, 0.5)))
                  .withSensors(List.of(new Sensor("y", 0.002), new Sensor("x", 0.001)))
                  .withDisturbances(
                      List.of(new TrackingProblem.Disturbance(new Band("p", 0.2, 0.4), GROWTH))));
    }
    return coupled;
  }

  /** A hidden state, and a soft bound. */
  static TrackingDesign tapped() {
    return design(
        TrackingProblem.of(List.of("x"), List.of(new Actuator("F_y", 0, 0, -3, 3, FAR)), List.of(X))
            .withKeep(List.of(new Band("x", -0.52, 0.52))));
  }

  /** The {@link #plain} design in closed loop, laid out as {@code host.h} says. */
  public static double[] closedLoop(TrackingDesign design) {
    var law = new TrackingController(design.tables());
    DoubleStream.Builder numbers = DoubleStream.builder();
    DoubleStream.of(3, 1, 1, design.step(), SAMPLES, 1).forEach(numbers);
    double[] plant = {0.1, 0.1};
    for (int i = 0; i < SAMPLES; i++) {
      double[] inputs = {0.4, plant[0], plant[1]};
      plant = step(design.problem(), plant, law.command());
      law.step(inputs, true, true);
      Stream.of(inputs, law.command(), law.reference())
          .flatMapToDouble(Arrays::stream)
          .forEach(numbers);
      numbers.add(law.phase().code());
    }
    return numbers.build().toArray();
  }

  /** The oscillator under the first of the problem's inputs. The others rest. */
  static double[] step(TrackingProblem problem, double[] state, double[] inputs) {
    Map<String, Double> values = new HashMap<>(Map.of("p", GROWTH, "F_x", 0.0, "F_y", 0.0));
    for (int i = 0; i < inputs.length; i++) {
      values.put(problem.inputs().get(i).name(), inputs[i]);
    }
    return Oscillator.step(state, values.get("p"), values.get("F_x"), values.get("F_y"));
  }

  private static TrackingDesign design(TrackingProblem problem) {
    Plant plant =
        (conditions, resting) ->
            new Plant.Simulation() {
              private double[] state = {0.1, 0.1};

              @Override
              public void read(double[] signals) {
                System.arraycopy(state, 0, signals, 0, problem.signals().size());
              }

              @Override
              public boolean step(double[] inputs) {
                state = SampleTrackers.step(problem, state, inputs);
                return true;
              }
            };
    // These need no search: any sound settings show whether Java and C agree.
    var usual =
        new Tuning(
            Arrays.stream(Tuning.Setting.values())
                .collect(Collectors.toMap(setting -> setting, Tuning.USUAL::get)));
    TrackingSettings settings =
        TrackingSettings.DEFAULT.withStep(Oscillator.STEP).withTuning(usual);
    return TrackingDesigner.design(Testbed.of(problem, plant), settings, stage -> {}).design();
  }

  /**
   * The coupled design with a preview at every second sample, a moving edge, a price, and levels on
   * one actuator.
   */
  static TrackingDesign foreseeing(TrackingDesign design, boolean bandsAlone) {
    var duty =
        new Duty(
            List.of("min_x", "max_x", "price_F_x", "price_y"),
            Series.of(new double[] {0, -0.6, 0.7, 1, 1}, new double[] {1e4, -0.1, 0.2, 3, 2}));
    TrackingProblem problem =
        design.problem().toBuilder()
            .actuators(
                List.of(new Actuator("F_x", 0, 0, -3, 3, FAR), design.problem().actuators().get(1)))
            .track(bandsAlone ? List.of() : design.problem().track())
            .keep(List.of(new Band("x", -0.6, 0.7), new Band("y", -0.5, 0.5)))
            .operation(
                Operation.STEADY
                    .withPreview((bandsAlone ? 10 : 120) * design.step())
                    .minimising(List.of("F_x", "y"))
                    .withDuty(duty)
                    .withLevels(
                        List.of(
                            new Levels(
                                "F_x",
                                List.of(-3.0, -0.3, 0.0, 0.3, 3.0),
                                3 * design.step(),
                                Levels.Type.REAL))))
            .build();
    return new TrackingDesign(
        problem, design.twin(), design.tuning(), design.start(), design.widths());
  }
}
