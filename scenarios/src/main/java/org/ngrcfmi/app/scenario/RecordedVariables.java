package org.ngrcfmi.app.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.track.EnsembleDesigner;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Parameter;

/**
 * The variables of a plant that is known by its recordings.
 *
 * @param spreads where each of the inputs lay
 * @param sensors the signals whose noise is known, which takes a twin
 */
public record RecordedVariables(
    String name,
    List<String> outputs,
    List<String> inputs,
    List<Spread> spreads,
    List<ControlSettings.Sensor> sensors)
    implements PlantVariables {
  @Override
  public void requireSignal(String signal) {
    Names.indexOf("signal", signal, outputs);
  }

  @Override
  public Band limits(String input, @Nullable Double min, @Nullable Double max) {
    return new Band(
        input,
        requireNonNullElse(min, spread(input).min()),
        requireNonNullElse(max, spread(input).max()));
  }

  @Override
  public double resting(Band range) {
    return range.clip(spread(range.name()).mean());
  }

  @Override
  public double noise(String signal) {
    return sensors.stream()
        .filter(s -> s.signal().equals(signal))
        .mapToDouble(ControlSettings.Sensor::noise)
        .sum();
  }

  @Override
  public Parameter parameter(String parameter) {
    Parameter gain = EnsembleDesigner.GAIN;
    Names.indexOf("parameter", parameter, List.of(gain.name()));
    return Parameter.of(parameter, gain.value(), gain.low(), gain.high());
  }

  @Override
  public TrackingSettings settings() {
    return TrackingSettings.DEFAULT;
  }

  @Override
  public ControllerFmu.Label label(String variable) {
    return new ControllerFmu.Label("", "");
  }

  private Spread spread(String input) {
    return spreads.get(Names.indexOf("input", input, inputs));
  }
}
