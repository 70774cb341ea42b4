package org.ngrcfmi.track.internal.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Trial;

/**
 * A paragraph for each way in which trials failed, and for each signal that meets the plant's
 * limit. Without a rig, no cause is named.
 */
@SuppressWarnings("deprecation")
public record Explanation(Campaign campaign, List<Grade> grades, @Nullable Rig rig) {
  /**
   * Causes are sought for so many shortfalls, and for a limit in up to so many trials, since each
   * takes several repeats.
   */
  private static final int TESTED = 3;

  public List<String> paragraphs() {
    List<String> paragraphs = new ArrayList<>();
    for (Shortfall shortfall : Shortfall.of(campaign.problem())) {
      List<Grade> failed = worstFirst(shortfall);
      if (!failed.isEmpty()) {
        paragraphs.add(
            opening(shortfall, failed)
                + (rig != null && paragraphs.size() < TESTED
                    ? causes(rig, shortfall, failed.get(0))
                    : ""));
      }
    }
    IntStream.range(0, campaign.problem().track().size())
        .forEach(signal -> limit(signal).ifPresent(paragraphs::add));
    long limited = grades.stream().filter(Grade::isLimited).count();
    if (campaign.problem().bandsAlone() && limited > 0) {
      paragraphs.add(
          "The plant's limit: in %s of the trials the band was left at times when no actuator could have held it, even if held on its limit all along. That is no fault of the controller."
              .formatted(limited));
    }
    return List.copyOf(paragraphs);
  }

  /**
   * The part of a signal's range that the plant could hold in every trial, if it met its limit in
   * any.
   */
  public Optional<List<Double>> held(int signal) {
    Band range = campaign.problem().track().get(signal);
    double low = range.min();
    double high = range.max();
    for (Grade.Response one :
        grades.stream().flatMap(grade -> grade.responses().stream()).toList()) {
      if (one.signal() == signal && one.reach() != null) {
        low = one.reach().level() > one.setPoint() ? Math.max(low, one.reach().level()) : low;
        high = one.reach().level() < one.setPoint() ? Math.min(high, one.reach().level()) : high;
      }
    }
    return low == range.min() && high == range.max()
        ? Optional.empty()
        : Optional.of(List.of(low, high));
  }

  private List<Grade> worstFirst(Shortfall shortfall) {
    return grades.stream()
        .filter(shortfall::shows)
        .sorted(Comparator.comparingDouble(grade -> -shortfall.size().applyAsDouble(grade)))
        .toList();
  }

  private String opening(Shortfall shortfall, List<Grade> failed) {
    return "In trial %s%s, %s."
        .formatted(
            grades.indexOf(failed.get(0)),
            failed.size() == 1 ? "" : ", the worst of " + failed.size(),
            shortfall.words().apply(failed.get(0)));
  }

  private String causes(Rig on, Shortfall shortfall, Grade worst) {
    List<String> sentences = new ArrayList<>();
    shortfall
        .response()
        .apply(worst)
        .ifPresent(
            response -> sentences.addAll(new Hindrances(campaign, on).of(worst.trial(), response)));
    sentences.add(
        new Suspects(campaign, on)
            .test(
                worst.trial(),
                campaign.disturbancesAtRest(),
                repeat -> repeat.failure() == null && !shortfall.shows(repeat))
            .sentence(
                grades.indexOf(worst),
                !campaign.disturbancesAtRest().isEmpty()
                    && worst.trial().holds().stream().allMatch(hold -> hold.course() == null)));
    return " " + String.join(" ", sentences);
  }

  private Optional<String> limit(int signal) {
    Shortfall shortfall = Shortfall.beyondReach(campaign.problem(), signal);
    List<Grade> limited = worstFirst(shortfall);
    boolean excused =
        limited.stream()
            .flatMap(grade -> grade.responses().stream())
            .allMatch(one -> one.signal() != signal || one.reach() == null || one.excused());
    return held(signal)
        .map(
            ends ->
                "The plant's limit: %s %s%s"
                    .formatted(
                        ends.get(0) > ends.get(1)
                            ? "no set point of %s can be held in every trial."
                                .formatted(campaign.problem().track().get(signal).name())
                            : "%s can be held from %s to %s in every trial."
                                .formatted(
                                    campaign.problem().track().get(signal).name(),
                                    Numbers.rounded(ends.get(0), 4),
                                    Numbers.rounded(ends.get(1), 4)),
                        opening(shortfall, limited),
                        excused
                            ? cause(shortfall, limited) + " That is no fault of the controller."
                            : " Even the unchanged plant cannot hold the whole range. Narrow the range, or widen the actuator's limits."));
  }

  private String cause(Shortfall shortfall, List<Grade> limited) {
    for (Grade grade :
        rig == null ? List.<Grade>of() : limited.subList(0, Math.min(TESTED, limited.size()))) {
      Trial alone = Authority.alone(grade, shortfall.response().apply(grade).orElseThrow());
      for (List<Double> calm :
          List.of(campaign.disturbancesAtRest(), Authority.opposite(campaign.problem(), alone))) {
        List<String> cures =
            new Suspects(campaign, requireNonNull(rig)).test(alone, calm, Authority::meets).cures();
        if (!cures.isEmpty()) {
          return " Repeated, trial %s reaches its set point %s."
              .formatted(grades.indexOf(grade), String.join("; or ", cures));
        }
      }
    }
    return " The unchanged plant reaches it.";
  }
}
