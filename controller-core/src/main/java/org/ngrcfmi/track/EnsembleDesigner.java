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
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.internal.EnsemblePlant;
import org.ngrcfmi.track.internal.RecordedLoad;
import org.ngrcfmi.track.internal.Tuner;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Controller;
import org.ngrcfmi.track.trial.Pace;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Designs a set-point controller from recordings alone. The other members of the twin's ensemble
 * stand in for the plant, so the verdict says nothing of what the recordings do not show.
 */
@SuppressWarnings("deprecation")
public final class EnsembleDesigner {
  /** Internal: the one parameter of the ensemble, which multiplies the effect of its inputs. */
  public static final Parameter GAIN = new Parameter(EnsemblePlant.GAIN, 1, 0, Double.MAX_VALUE);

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
  private final EnsemblePlant plant;

  /** The problem has the twin's signals, and its inputs in any order. */
  public EnsembleDesigner(MeasuredTwin measured, TrackingProblem problem) {
    this.measured = measured;
    this.problem = problem;
    List<String> inputs = problem.inputNames();
    DrivenTwin twin = measured.causal().twin();
    if (!problem.loads().isEmpty()) {
      throw new InvalidInputException("twins of recordings have no input for a load");
    }
    if (!problem.signals().equals(twin.signals())
        || !Set.copyOf(inputs).equals(Set.copyOf(twin.inputs()))
        || measured.ensemble().isEmpty()) {
      throw new InvalidInputException("the twin was made for another problem, or has no ensemble");
    }
    int size = new DrivenModel(twin).size;
    if (size > MAX_STATE) {
      throw new InvalidInputException(
          "the twin remembers %s values, and a controller at most %s; learn it again with a longer --step"
              .formatted(size, MAX_STATE));
    }
    plant =
        new EnsemblePlant(
            measured.ensemble().stream().map(member -> member.withInputs(inputs)).toList(),
            measured.start(),
            measured.disturbed().isEmpty()
                ? List.of()
                : measured.ensemble().stream()
                    .map(member -> RecordedLoad.of(member, measured.disturbed()))
                    .toList());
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

    return TrackingProblem.of(twin.signals(), commanded, track)
        .withSensors(sensors(measured))
        .withDisturbances(
            twin.inputs().stream()
                .filter(name -> actuators.stream().noneMatch(a -> a.name().equals(name)))
                .map(name -> disturbance(name, measured.recorded(name)))
                .toList());
  }

  /** Internal: each signal, with its recorded noise. */
  public static List<ControlSettings.Sensor> sensors(MeasuredTwin measured) {
    DrivenTwin twin = measured.causal().twin();
    List<ControlSettings.Sensor> sensors = new ArrayList<>();
    for (int s = 0; s < twin.signals().size(); s++) {
      double noise = measured.noise().get(s);
      sensors.add(
          new ControlSettings.Sensor(
              twin.signals().get(s),
              noise > LEAST_NOISE * twin.signalSpreads().get(s).deviation() ? noise : 0));
    }
    return sensors;
  }

  /** {@code fixed} holds the settings that are not to be searched. */
  public TrackingDesign design(Tuning fixed, Consumer<String> stages) {
    return design(
        Testbed.of(problem, plant),
        TrackingSettings.DEFAULT.withTuning(fixed),
        Tuning.USUAL,
        stages);
  }

  /**
   * Internal: the same on any testbed of {@link #plant}, with a search that begins at {@code
   * start}.
   */
  public TrackingDesign design(
      Testbed testbed, TrackingSettings settings, Tuning start, Consumer<String> stages) {
    // Beyond a saturation the law would see no effect of its commands, and never come back.
    DrivenTwin twin = measured.causal().twin().withInputs(problem.inputNames()).unsaturated();
    List<Double> widths = measured.signalSpreads().stream().map(Spread::width).toList();
    var gain = new Parameter(GAIN.name(), 1, 1 - GAIN_CHANGE, 1 + GAIN_CHANGE);
    return new Tuner(
            testbed, campaign(settings.withParameters(List.of(gain))), settings.tuning(), stages)
        .tune(new TrackingDesign(problem, twin, start, measured.start(), widths))
        .design();
  }

  /** Tries a design's controllers on the members, under loads, noise and both master orders. */
  public Verdict verify(TrackingDesign design, Controller.Source controllers, int trials) {
    Campaign campaign = campaign(TrackingSettings.DEFAULT);
    Rig rig =
        new Rig(
            problem,
            design.keepScales(),
            (some, episodes) ->
                some.parallelStream()
                    .map(trial -> trial.episode(problem, plant, controllers))
                    .forEachOrdered(episodes));
    return Verdict.of(
        campaign, rig.grade(IntStream.range(0, trials).mapToObj(campaign::verdict).toList()), rig);
  }

  /** Internal: the members in the role of the plant. */
  public Plant plant() {
    return plant;
  }

  /** Internal: draws trials, each on one of the members. */
  public Campaign campaign(TrackingSettings settings) {
    var member = new Band(EnsemblePlant.MEMBER, 0, plant.members().size());
    return new Campaign(
            problem,
            new Plant.Conditions(measured.causal().twin().step(), 1, Map.of()),
            settings.parameters(),
            plant.loads().isEmpty()
                ? List.of(member)
                : List.of(member, new Band(EnsemblePlant.PART, 0, 1)),
            settings.masters(),
            settings.hold(),
            settings.seed())
        .inService(
            new Pace(measured.causal().twin().deadTime(), 0, loadErrors())
                .withMotionOf(measured.causal().twin()));
  }

  /** For each tracked signal, the share of its range that the recorded load leaves possible. */
  private List<Double> loadErrors() {
    if (measured.disturbed().isEmpty()) {
      return List.of();
    }
    DrivenTwin twin = measured.causal().twin();
    double[] errors =
        RecordedLoad.of(twin, measured.disturbed())
            .errors(
                twin,
                measured.signalSpreads().stream().map(Spread::mean).toList(),
                measured.inputSpreads().stream().mapToDouble(Spread::mean).toArray());
    return problem.track().stream()
        .map(range -> errors[problem.signalOf(range)] / range.width())
        .toList();
  }

  private static TrackingProblem.Disturbance disturbance(String name, Spread seen) {
    return new TrackingProblem.Disturbance(new Band(name, seen.min(), seen.max()), seen.mean());
  }
}
