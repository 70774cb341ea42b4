package org.ngrcfmi.app.tracking;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Counts the plant's steps in a design, holds them to a budget, and says how long to expect. The
 * clock only feeds that message.
 */
@SuppressWarnings("deprecation")
final class DesignMeter implements Testbed {
  /** The usual steps of an easy design, of a hard one, and of the verdict and all else after it. */
  private record Work(long easy, long hard, long after) {
    static final Work SET_POINTS = new Work(100_000, 1_000_000, 200_000);
    static final Work BANDS = new Work(50_000, 120_000, 75_000);
  }

  /** A speed is that of at least so many steps, which start-up no longer hides. */
  private static final long TIMED_STEPS = 2000;

  /**
   * A plant that takes longer for a step outweighs any controller, so its speed is told before one
   * has run.
   */
  private static final double SLOW_SECONDS = 5e-4;

  /** The steps of one kind of run, and their time. */
  private static final class Stopwatch {
    long steps;
    long nanos;
  }

  private final Testbed plant;
  private final long budget;
  private final Consumer<String> messages;
  private final LongSupplier nanos;
  private final Stopwatch closedLoop = new Stopwatch();
  private Stopwatch openLoop = new Stopwatch();
  private List<Plant.Conditions> stepping = List.of();
  private long steps;
  private boolean told;

  DesignMeter(Testbed plant, long budget, Consumer<String> messages, LongSupplier nanos) {
    this.plant = plant;
    this.budget = budget;
    this.messages = messages;
    this.nanos = nanos;
  }

  long steps() {
    return steps;
  }

  @Override
  public boolean isSpent() {
    return steps >= budget;
  }

  @Override
  public TrackingProblem problem() {
    return plant.problem();
  }

  @Override
  public List<Episode> drive(List<Drive> drives) {
    // The search for the time scale takes steps of every length, whose times say nothing.
    List<Plant.Conditions> now =
        drives.stream().map(one -> one.conditions().with(Map.of())).distinct().toList();
    openLoop = now.equals(stepping) ? openLoop : new Stopwatch();
    stepping = now;
    return metered(() -> plant.drive(drives), openLoop, SLOW_SECONDS);
  }

  @Override
  public List<Episode> control(List<TrackingDesign> designs, List<Trial> trials) {
    return metered(() -> plant.control(designs, trials), closedLoop, 0);
  }

  private List<Episode> metered(Supplier<List<Episode>> run, Stopwatch watch, double leastTold) {
    long start = nanos.getAsLong();
    List<Episode> episodes = run.get();
    long taken = episodes.stream().mapToLong(episode -> episode.rows().rows()).sum();
    // The very first run waits for the workers to start.
    watch.nanos += steps == 0 ? 0 : nanos.getAsLong() - start;
    watch.steps += steps == 0 ? 0 : taken;
    steps += taken;
    double each = watch.nanos / 1e9 / Math.max(1, watch.steps);
    if (!told && watch.steps >= TIMED_STEPS && each > leastTold) {
      told = true;
      Work work = problem().bandsAlone() ? Work.BANDS : Work.SET_POINTS;
      String few = duration(each * (Math.min(budget, work.easy) + work.after));
      String many = duration(each * (Math.min(budget, work.hard) + work.after));
      messages.accept(
          "The plant takes %s steps a second. At that speed, expect %s"
              .formatted(
                  count(Math.round(Double.parseDouble(Numbers.rounded(1 / each, 2)))),
                  few.equals(many) ? "about " + few : few + " to " + many));
    }
    return episodes;
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private static String duration(double seconds) {
    return seconds < 100
        ? (long) Math.ceil(seconds / 5) * 5 + " s"
        : seconds < 6000
            ? Math.round(seconds / 60) + " min"
            : Numbers.rounded(seconds / 3600, 2) + " h";
  }
}
