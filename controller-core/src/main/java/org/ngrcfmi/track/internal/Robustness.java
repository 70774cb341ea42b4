package org.ngrcfmi.track.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.control.internal.loop.LinearLoop;
import org.ngrcfmi.control.internal.loop.LinearPlant;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.LoopMargins;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Holds designs to the sensitivity, the noise and the delay that their {@link Service} asks for. It
 * predicts those from the linearised twin, and corrects itself by what is measured on the plant.
 */
@SuppressWarnings("deprecation")
final class Robustness {
  /** Designs aim this far inside each limit, since no prediction is exact. */
  private static final double AIM = 0.96;

  /** An RMS figure from a few hundred samples scatters more, and so gets more room. */
  private static final double NOISE_AIM = 0.85;

  /** With the further delay, Ms may be this many times its limit: still damped. */
  private static final double DELAYED = 2.5;

  /** The settings that decide how hard the loop acts. */
  private static final List<Setting> LEVERS =
      List.of(
          Setting.PROCESS_NOISE,
          Setting.DISTURBANCE_DRIFT,
          Setting.MOVE_WEIGHT,
          Setting.STATE_DAMPING,
          Setting.DAMPING);

  /**
   * A projection takes at most so many steps, each of at most this length in the settings'
   * logarithms.
   */
  private static final int STEPS = 6;

  private static final double LONGEST_STEP = 1.5;
  private static final double PROBE = 1.1;
  private static final int FREQUENCIES = 40;

  /** Beyond this factor a figure only says that the loop is unstable. */
  private static final double HOPELESS = 1e4;

  /**
   * The worst over the set points: Ms, Ms with the further delay, and the RMS error and moves under
   * noise too.
   */
  record Figures(double sensitivity, double delayed, double error, double moves) {}

  /**
   * The plant's loop gain over a twin's, at one set point and each frequency. The controller
   * cancels in it, so it holds for other settings too. It tells a loop that friction has made too
   * slow from one that is too fast, which a ratio of peaks cannot.
   */
  private record Mismatch(DrivenTwin twin, double level, List<Complex_F64> factors) {}

  private final Campaign campaign;
  private final Service service;
  private final Map<TrackingDesign, Figures> known = new ConcurrentHashMap<>();

  /** What the plant showed, over what the twin predicted. */
  private double sensitivityRatio = 1;

  private double errorRatio = 1;
  private double movesRatio = 1;
  private @Nullable Mismatch mismatch;

  Robustness(Campaign campaign) {
    this.campaign = campaign;
    service = campaign.problem().service();
  }

  Figures figures(TrackingDesign design) {
    Figures figures = known.get(design);
    if (figures == null) {
      figures = predicted(design);
      known.put(design, figures);
    }
    return figures;
  }

  /** The sum of the logarithms by which a design's figures exceed their limits; 0 if none does. */
  double violation(TrackingDesign design) {
    if (!campaign.problem().hasMargins()) {
      return 0;
    }
    Figures figures = figures(design);
    double most = service.maxSensitivity();
    return excess(sensitivityRatio * figures.sensitivity / (1 + AIM * AIM * (most - 1)))
        + excess(figures.delayed / (DELAYED * most)) / 2
        + excess(errorRatio * figures.error / (NOISE_AIM * Trial.TOLERANCE)) / 2
        + excess(movesRatio * figures.moves / (NOISE_AIM * Service.MOVES)) / 2;
  }

  /** The same for what was measured, against the limits themselves. */
  double violation(LoopMargins measured) {
    boolean declared = campaign.problem().noisy();
    return excess(measured.sensitivity() / service.maxSensitivity())
        + (declared
            ? 0
            : excess(measured.noiseError() / (AIM * Trial.TOLERANCE)) / 2
                + excess(measured.noiseMoves() / (AIM * Service.MOVES)) / 2);
  }

  /** Takes in by how much the plant is worse than the twin says. */
  void correct(TrackingDesign design, LoopTest.Finding finding) {
    LoopMargins measured = finding.margins();
    if (campaign.problem().actuators().size() == 1
        && measured.sensitivity() > service.maxSensitivity()) {
      List<Complex_F64> plant = finding.worst().loopGains(FREQUENCIES);
      loopGains(design, finding.level())
          .ifPresent(
              twin ->
                  mismatch =
                      new Mismatch(
                          design.twin(),
                          finding.level(),
                          IntStream.range(0, FREQUENCIES)
                              .mapToObj(f -> plant.get(f).divide(twin.get(f)))
                              .toList()));
      known.clear();
    }
    Figures figures = figures(design);
    sensitivityRatio = ratio(measured.sensitivity(), figures.sensitivity);
    if (!campaign.problem().noisy()) {
      errorRatio = ratio(measured.noiseError(), figures.error);
      movesRatio = ratio(measured.noiseMoves(), figures.moves);
    }
  }

  /**
   * A nearby design within the limits, or as near to them as Newton's method comes by the {@code
   * open} settings.
   */
  TrackingDesign project(TrackingDesign start, List<Setting> open) {
    List<Setting> levers = LEVERS.stream().filter(open::contains).toList();
    TrackingDesign design = start;
    for (int step = 0; step < STEPS && violation(design) > 0; step++) {
      TrackingDesign from = design;
      double violation = violation(from);
      double[] slopes = levers.stream().mapToDouble(lever -> slope(from, lever)).toArray();
      double norm = Math.sqrt(Arrays.stream(slopes).map(slope -> slope * slope).sum());
      // A little more than Newton's step, so as to end inside.
      double length = norm > 0 ? Math.min(LONGEST_STEP, (1.15 * violation + 0.003) / norm) : 0;
      for (int halving = 0;
          halving < 3 && length > 0 && violation(design) >= violation;
          halving++) {
        Tuning tuning = from.tuning();
        for (int i = 0; i < slopes.length; i++) {
          Setting lever = levers.get(i);
          tuning =
              tuning.with(
                  lever,
                  lever.searched(tuning.get(lever) * StrictMath.exp(-length * slopes[i] / norm)));
        }
        design = from.with(tuning);
        length /= 2;
      }
      if (violation(design) > 0.95 * violation) {
        return violation(design) < violation ? design : from;
      }
    }
    return design;
  }

  /** By the setting's logarithm; 0 if it would have to leave its range. */
  private double slope(TrackingDesign design, Setting lever) {
    double value = design.tuning().get(lever);
    double slope =
        (violation(design.with(design.tuning().with(lever, value * PROBE))) - violation(design))
            / StrictMath.log(PROBE);
    return lever.searched(slope > 0 ? value / PROBE : value * PROBE) == value ? 0 : slope;
  }

  private Figures predicted(TrackingDesign design) {
    boolean delayed = campaign.masters().get(0).delayed();
    var worst = new Figures(correctedPeak(design), 0, 0, 0);
    for (LinearLoop loop : LinearLoop.across(design.tables())) {
      LinearPlant.Noise noise = loop.noise(delayed, 1, Service.NOISE);
      worst =
          new Figures(
              Math.max(worst.sensitivity, loop.sensitivity(delayed, 0).peak(FREQUENCIES)),
              Math.max(
                  worst.delayed, loop.sensitivity(delayed, campaign.lateness()).peak(FREQUENCIES)),
              Math.max(worst.error, noise.error()),
              Math.max(worst.moves, noise.moves()));
    }
    return worst;
  }

  private double correctedPeak(TrackingDesign design) {
    Mismatch found = mismatch;
    if (found == null || !found.twin.equals(design.twin())) {
      return 0;
    }
    var one = new Complex_F64(1, 0);
    return loopGains(design, found.level).stream()
        .flatMapToDouble(
            gains ->
                IntStream.range(0, FREQUENCIES)
                    .mapToDouble(
                        f -> 1 / gains.get(f).times(found.factors.get(f)).plus(one).getMagnitude()))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private Optional<List<Complex_F64>> loopGains(TrackingDesign design, double level) {
    return LinearLoop.at(design.tables(), level)
        .map(
            loop ->
                loop.sensitivity(campaign.masters().get(0).delayed(), 0).loopGains(FREQUENCIES));
  }

  /** A twin that is off by over a factor of two says too little to be corrected by a ratio. */
  private static double ratio(double measured, double predicted) {
    return predicted > 0 ? Math.max(1, Math.min(2, measured / predicted)) : 1;
  }

  private static double excess(double ratio) {
    return ratio <= 1
        ? 0
        : StrictMath.log(
            ratio < HOPELESS
                ? ratio
                : HOPELESS + (Double.isFinite(ratio) ? StrictMath.log(ratio) : HOPELESS));
  }
}
