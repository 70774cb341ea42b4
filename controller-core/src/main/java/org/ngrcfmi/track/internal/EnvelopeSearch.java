package org.ngrcfmi.track.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Envelope;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.control.internal.loop.LinearLoop;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;

/**
 * Finds how far beyond its design a controller holds: in its set points, its detuning and its
 * sensors' faults. Once the budget is spent, it allows nothing that it has not tried.
 */
@SuppressWarnings("deprecation")
record EnvelopeSearch(Testbed testbed, Campaign campaign, Robustness robustness) {
  /**
   * The shares of the way to failure that are tried, or of so many ranges if there is no such
   * bound.
   */
  private static final List<Double> SHARES = List.of(1.0, 0.6, 0.3, 0.1);

  private static final double RANGES = 3;

  /** The unchanged plant, and those of the first design trials. */
  private static final int PLANTS = 7;

  private static final List<Double> DETUNINGS = List.of(1.5, 2.5, 4.0, 8.0);

  /** Detuning may raise a peak of sensitivity by this factor. */
  private static final double DETUNED_PEAK = 1.15;

  /**
   * An unstable plant is left blind until an error would have grown this much, but bridges a
   * dropout.
   */
  private static final double BLIND_GROWTH = 100;

  private static final int LEAST_BLIND = Upset.DROPOUT_SAMPLES + 3;

  /** The first is for an unstable plant, which has run away by the time that more has added up. */
  private static final List<Double> FROZEN = List.of(0.001, 0.01, 0.1);

  /** A twin whose errors grow by less in a sample may be an integrator's. */
  private static final double UNSTABLE = 1.01;

  /** The plant must not set off a test that is this many times as keen. */
  private static final double FROZEN_ROOM = 4;

  /** Long enough to creep across all that is tried, and to show what happens there. */
  private static final int SHORTEST = 150;

  private static final int LONGEST = 1000;

  TrackingDesign widened(TrackingDesign design) {
    if (campaign.problem().bandsAlone()) {
      return design;
    }
    double growth =
        LinearLoop.across(design.tables()).stream()
            .mapToDouble(loop -> loop.plant().growth())
            .max()
            .orElse(1);
    double blind =
        growth > 1
            ? StrictMath.log(BLIND_GROWTH) / StrictMath.log(growth)
            : Double.POSITIVE_INFINITY;
    List<Band> followed =
        campaign.problem().safe().isEmpty()
            ? design.envelope().followed()
            : IntStream.range(0, campaign.problem().track().size())
                .mapToObj(i -> followed(design, i))
                .toList();
    return design.with(
        new Envelope(
            followed,
            detuning(design),
            (int) Math.max(LEAST_BLIND, Math.min(Envelope.BLIND_SAMPLES, blind)),
            frozen(design, growth > UNSTABLE)));
  }

  private Band followed(TrackingDesign design, int tracked) {
    Band range = campaign.problem().track().get(tracked);
    Band far = new Band(range.name(), range.at(-RANGES), range.at(1 + RANGES));
    Band failure =
        campaign.problem().safe().stream()
            .filter(b -> b.name().equals(range.name()))
            .findAny()
            .orElse(far);
    return new Band(
        range.name(),
        farthest(design, tracked, range.min(), far.clip(failure.min()), range.max()),
        farthest(design, tracked, range.max(), far.clip(failure.max()), range.min()));
  }

  /**
   * The farthest set point beyond an {@code end} that no plant fails at, on the way from the {@code
   * other} and back.
   */
  private double farthest(
      TrackingDesign design, int tracked, double end, double bound, double other) {
    double everywhere = Double.POSITIVE_INFINITY;
    List<Band> track = campaign.problem().track();
    TrackingDesign open =
        design.with(
            new Envelope(
                track.stream().map(r -> new Band(r.name(), -everywhere, everywhere)).toList(),
                1,
                Envelope.BLIND_SAMPLES,
                everywhere));
    for (double share : SHARES) {
      double level = end + share * (bound - end);
      List<Trial.Hold> holds =
          DoubleStream.of(other, level, other)
              .mapToObj(
                  wanted ->
                      campaign.plainHold(
                          IntStream.range(0, track.size())
                              .mapToObj(i -> i == tracked ? wanted : track.get(i).at(0.5))
                              .toList(),
                          j -> 0,
                          SHORTEST,
                          wanted == level ? LONGEST : SHORTEST,
                          Upset.NONE))
              .toList();
      if (survives(
          open,
          IntStream.range(0, PLANTS)
              .mapToObj(number -> campaign.through(holds, number))
              .toList())) {
        return level;
      }
    }
    return end;
  }

  /**
   * An unstable plant needs some gain, so dearer moves are allowed only as far as they are tried.
   */
  private double detuning(TrackingDesign design) {
    Robustness.Figures own = robustness.figures(design);
    double most =
        DETUNED_PEAK * Math.max(own.sensitivity(), campaign.problem().service().maxSensitivity());
    List<Trial> trials =
        IntStream.range(0, PLANTS - 1)
            .mapToObj(number -> campaign.design(number, SHORTEST))
            .toList();
    double allowed = 1;
    for (double factor : DETUNINGS) {
      double weight = Math.min(1e4, factor * design.tuning().get(Setting.MOVE_WEIGHT));
      TrackingDesign gentler = design.with(design.tuning().with(Setting.MOVE_WEIGHT, weight));
      if (!(robustness.figures(gentler).sensitivity() <= most) || !survives(gentler, trials)) {
        break;
      }
      allowed = factor;
    }
    return allowed;
  }

  /**
   * The keenest test for a frozen sensor that a sound plant does not set off, as friction or a stop
   * can.
   */
  private double frozen(TrackingDesign design, boolean unstable) {
    List<Double> shares = FROZEN.subList(unstable ? 0 : 1, FROZEN.size());
    if (testbed.isSpent()) {
      return shares.get(0);
    }
    List<Trial> trials =
        IntStream.range(0, PLANTS - 1).mapToObj(number -> campaign.screening(0, number)).toList();
    int usual = faults(design, trials, Double.POSITIVE_INFINITY);
    return shares.stream()
        .filter(share -> faults(design, trials, share / FROZEN_ROOM) <= usual)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private int faults(TrackingDesign design, List<Trial> trials, double frozen) {
    Envelope own = design.envelope();
    List<Episode> episodes =
        testbed.control(
            List.of(design.with(new Envelope(own.followed(), own.detuning(), own.blind(), frozen))),
            trials);
    return IntStream.range(0, trials.size())
        .map(i -> Grade.of(design, trials.get(i), episodes.get(i)).faults())
        .sum();
  }

  private boolean survives(TrackingDesign design, List<Trial> trials) {
    return !testbed.isSpent()
        && testbed.control(List.of(design), trials).stream()
            .allMatch(episode -> episode.failure() == null);
  }
}
