package org.ngrcfmi.app.study;

import java.util.List;
import org.ngrcfmi.app.transition.trial.TrialMeasure;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.ControlNoise;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.measure.Spectrum;
import org.ngrcfmi.plan.Transition;

/**
 * Takes, in a worker, those measures that need a trial's samples. The others are NaN here.
 *
 * @param truth the plant's own motion at the target
 */
record SignalMeasures(Measuring settings, Series truth) implements TrialMeasure {
  @Override
  public List<Double> of(Transition transition, Series reference) {
    return settings.measures().stream().map(m -> of(m, transition, reference)).toList();
  }

  private double of(Measure measure, Transition trial, Series reference) {
    int after = trial.states().rows() - trial.switchRow();
    if (after < settings.samples()) {
      return Double.NaN;
    }
    Series held = trial.states().tail(settings.samples());
    int signal = settings.signal();
    return switch (measure) {
      case CONTROL_NOISE ->
          reference.rows() == 0
              ? Double.NaN
              : ControlNoise.deviation(
                  reference.tail(after).column(signal), trial.states().tail(after).column(signal));
      case SPECTRAL_ERROR -> spectralError(held, trial.step(), Double.POSITIVE_INFINITY);
      case SPECTRAL_ERROR_BELOW -> spectralError(held, trial.step(), settings.below());
      case CORRELATION_DIMENSION -> dimension(held);
      case LYAPUNOV_EXPONENT -> settings.rosenstein().exponent(held, trial.step());
      default -> Double.NaN;
    };
  }

  private double spectralError(Series held, double step, double below) {
    Spectrum own = Spectrum.of(held.tail(truth.rows()).column(settings.signal()), step);
    return own.errorBelow(Spectrum.of(truth.column(settings.signal()), step), below);
  }

  /** A target at rest gives no scale for the radii. */
  private double dimension(Series held) {
    CorrelationDimension radii = settings.radii();
    if (radii != null) {
      return radii.of(held);
    }
    boolean still = Spread.ofColumns(List.of(truth)).stream().allMatch(s -> s.width() == 0);
    return still ? Double.NaN : CorrelationDimension.scaledTo(truth).of(held);
  }
}
