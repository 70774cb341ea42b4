package org.ngrcfmi.track;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.internal.EnsemblePlant;
import org.ngrcfmi.track.internal.EnsembleTuner;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Controller;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;

/**
 * Designs a set-point controller from recordings alone. The other members of the twin's ensemble
 * stand in for the plant, so the verdict says nothing of what the recordings do not show.
 */
public final class EnsembleDesigner {
  /**
   * Members agree where data is plentiful, so tuning also meets a gain that is off by this share.
   */
  private static final double GAIN_CHANGE = 0.2;

  /** Noise below this share of a signal's deviation is taken for none. */
  private static final double LEAST_NOISE = 1e-3;

  /** The most samples and past inputs that the controller's state holds. */
  private static final int MAX_STATE = 128;

  private final MeasuredTwin measured;
  private final TrackingProblem problem;
  private final List<String> inputs;
  private final EnsemblePlant plant;

  /** The problem has the twin's signals, and its inputs in any order. */
  public EnsembleDesigner(MeasuredTwin measured, TrackingProblem problem) {
    this.measured = measured;
    this.problem = problem;
    inputs = problem.inputs().stream().map(Band::name).toList();
    DrivenTwin twin = measured.causal().twin();
    if (!problem.signals().equals(twin.signals())
        || !Set.copyOf(inputs).equals(Set.copyOf(twin.inputs()))
        || measured.ensemble().isEmpty()) {
      throw new InvalidInputException("the twin was made for another problem, or has no ensemble");
    }
    int size = new DrivenModel(twin).size;
    if (size > MAX_STATE) {
      throw new InvalidInputException(
          "the twin remembers %s values, and a controller at most %s; train again with a longer --step"
              .formatted(size, MAX_STATE));
    }
    plant =
        new EnsemblePlant(
            measured.ensemble().stream().map(member -> member.withInputs(inputs)).toList(),
            measured.start());
  }

  /**
   * The problem that a twin's recordings suggest: every signal is measured with its recorded noise,
   * and each input that is no actuator is a measured disturbance.
   *
   * @param actuators their limits; an infinite end is taken from the recordings
   */
  public static TrackingProblem problem(
      MeasuredTwin measured, List<Band> actuators, List<Band> track) {
    DrivenTwin twin = measured.causal().twin();
    List<Actuator> commanded = new ArrayList<>();
    for (Band given : actuators) {
      Spread seen =
          measured.inputSpreads().get(Names.indexOf("input", given.name(), twin.inputs()));
      var limits =
          new Band(
              given.name(),
              Double.isFinite(given.min()) ? given.min() : seen.min(),
              Double.isFinite(given.max()) ? given.max() : seen.max());
      double neutral = limits.clip(seen.mean());
      commanded.add(
          new Actuator(
              given.name(),
              neutral,
              neutral,
              limits.min(),
              limits.max(),
              Double.POSITIVE_INFINITY));
    }
    List<ControlSettings.Sensor> sensors = new ArrayList<>();
    for (int s = 0; s < twin.signals().size(); s++) {
      double noise = measured.noise().get(s);
      sensors.add(
          new ControlSettings.Sensor(
              twin.signals().get(s),
              noise > LEAST_NOISE * twin.signalSpreads().get(s).deviation() ? noise : 0));
    }
    return TrackingProblem.of(twin.signals(), commanded, track)
        .withSensors(sensors)
        .withDisturbances(
            twin.inputs().stream()
                .filter(name -> actuators.stream().noneMatch(a -> a.name().equals(name)))
                .map(name -> disturbance(name, measured.recorded(name)))
                .toList());
  }

  /** {@code fixed} holds the settings that are not to be searched. */
  public TrackingDesign design(Tuning fixed, Consumer<String> stages) {
    // Beyond a saturation the law would see no effect of its commands, and never come back.
    DrivenTwin twin = measured.causal().twin().withInputs(inputs).unsaturated();
    List<Double> widths = measured.signalSpreads().stream().map(Spread::width).toList();
    var design = new TrackingDesign(problem, twin, Tuning.USUAL, measured.start(), widths);
    var gain = new Parameter(EnsemblePlant.GAIN, 1, 1 - GAIN_CHANGE, 1 + GAIN_CHANGE);
    return EnsembleTuner.tune(
        Testbed.of(problem, plant), campaign(List.of(gain)), design, fixed, stages);
  }

  /** Tries a design's controllers on the members, under loads, noise and both master orders. */
  public Verdict verify(TrackingDesign design, Controller.Source controllers, int trials) {
    Campaign campaign = campaign(List.of());
    int columns = Columns.of(problem).closedLoop();
    List<Grade> grades =
        IntStream.range(0, trials)
            .parallel()
            .mapToObj(
                number -> {
                  Trial trial = campaign.verdict(number);
                  var rows = new Series.Builder(columns, 1024);
                  String failure = trial.run(problem, plant, controllers, rows::add).orElse(null);
                  return Grade.of(design, trial, new Episode(rows.build(), failure));
                })
            .toList();
    return new Verdict(campaign, grades);
  }

  private Campaign campaign(List<Parameter> parameters) {
    return new Campaign(
        problem,
        new Plant.Conditions(measured.causal().twin().step(), 1, Map.of()),
        parameters,
        List.of(new Band(EnsemblePlant.MEMBER, 0, plant.members().size())),
        TrackingSettings.DEFAULT.masters(),
        null,
        TrackingSettings.DEFAULT.seed());
  }

  private static TrackingProblem.Disturbance disturbance(String name, Spread seen) {
    return new TrackingProblem.Disturbance(new Band(name, seen.min(), seen.max()), seen.mean());
  }
}
