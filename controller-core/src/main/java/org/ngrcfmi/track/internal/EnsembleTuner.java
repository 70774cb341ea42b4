package org.ngrcfmi.track.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.learn.internal.driven.Taps;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Testbed;

/** Tunes a controller where there is no plant to learn from, but only twins to try it on. */
public final class EnsembleTuner {
  private EnsembleTuner() {}

  /** The design under the best settings. */
  public static TrackingDesign tune(
      Testbed testbed,
      Campaign campaign,
      TrackingDesign design,
      Tuning fixed,
      Consumer<String> stages) {
    var settings = new SettingSearch(testbed, campaign, fixed, stages);
    List<Race.Entry> field =
        Stream.of(Tuning.USUAL, SettingSearch.CAUTIOUS)
            .map(tuning -> new Race.Entry(Taps.of(design.twin()), design.with(tuning.with(fixed))))
            .toList();
    return settings
        .screened(settings.search(settings.race.winner(field)), entry -> entry)
        .entry()
        .design;
  }
}
