package org.ngrcfmi.control.internal.supervisor;

import java.util.List;
import org.ngrcfmi.twin.internal.model.Section;

/** Judges whether a plant still follows its planned trajectory. */
public final class TransitionSupervisor {
  /**
   * No sample adds more than this multiple of the limit to the filtered error, so none alone trips
   * it.
   */
  private static final double MAX_SAMPLE_ERROR = 4;

  /** A squared distance that has fallen to this share is progress. */
  private static final double PROGRESS = 0.8;

  /** The values of a signal that the twin knows. */
  public record Region(double low, double high) {}

  /**
   * How the controller waits for the plant to come to its initial orbit.
   *
   * @param tolerance farther than this from the reference, the search begins again
   * @param patience the wait ends after this many samples in which the plant has come no nearer
   * @param forced whether it then starts from the nearest point; otherwise that is a fault
   */
  public record Entry(double tolerance, int patience, boolean forced) {}

  /**
   * When tracking counts as lost.
   *
   * @param tolerance for the distance from the reference, after the switch
   * @param averaging over how many samples that distance is averaged
   * @param grace for how many samples it may be beyond the tolerance without shrinking
   * @param blind for how many samples in a row the law goes on without a measurement
   */
  public record Loss(double tolerance, int averaging, int grace, int blind) {}

  /** Tolerances are in the reference's units of distance. */
  public record Tables(Entry entry, Loss loss, List<Region> regions) {
    /** Writes what {@code supervisor/watch.c} reads. */
    public void write(Section out) {
      out.add(entry.tolerance(), entry.patience()).add(entry.forced());
      out.add(loss.tolerance(), loss.averaging(), loss.grace(), loss.blind());
      regions.forEach(region -> out.add(region.low(), region.high()));
    }
  }

  private final Tables tables;
  private double filteredError;

  /** The squared distance at the last progress, and the samples since then. */
  private double mark;

  private double waited;
  private double missed;

  public TransitionSupervisor(Tables tables) {
    this.tables = tables;
  }

  /** Begins a wait: for the entry, or after the switch for an error to shrink. */
  public void start() {
    filteredError = 0;
    mark = Double.POSITIVE_INFINITY;
    waited = 0;
  }

  /** Counts a sample, and says whether the law can go on if that has no sound measurement. */
  public boolean copes(boolean sound) {
    missed = sound ? 0 : missed + 1;
    waited++;
    return missed <= tables.loss().blind();
  }

  /** Whether the newest sample of {@code state} lies where the twin has been. */
  public boolean knows(double[] state) {
    for (int signal = 0; signal < tables.regions().size(); signal++) {
      Region known = tables.regions().get(signal);
      if (!(state[signal] >= known.low() && state[signal] <= known.high())) {
        return false;
      }
    }
    return true;
  }

  /** Whether the plant is too far from its entry, and still worth waiting for. */
  public boolean missesEntry(double squaredDistance) {
    Entry entry = tables.entry();
    if (squaredDistance <= entry.tolerance() * entry.tolerance() || waited > entry.patience()) {
      return false;
    }
    noteProgress(squaredDistance);
    return true;
  }

  /** Whether the wait is over for a law that cannot fetch the plant. */
  public boolean waitsInVain() {
    return !tables.entry().forced() && waited > tables.entry().patience();
  }

  /** Takes in one more sample's distance, and says whether the reference is lost. */
  public boolean loses(double squaredDistance) {
    Loss loss = tables.loss();
    double limit = loss.tolerance() * loss.tolerance();
    filteredError +=
        (Math.min(squaredDistance, MAX_SAMPLE_ERROR * limit) - filteredError) / loss.averaging();
    if (!(filteredError > limit)) {
      mark = Double.POSITIVE_INFINITY;
      return false;
    }
    noteProgress(squaredDistance);
    return waited >= loss.grace();
  }

  private void noteProgress(double squaredDistance) {
    if (squaredDistance < PROGRESS * mark) {
      mark = squaredDistance;
      waited = 0;
    }
  }
}
