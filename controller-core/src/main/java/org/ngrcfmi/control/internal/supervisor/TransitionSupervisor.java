package org.ngrcfmi.control.internal.supervisor;

import java.util.List;
import org.ngrcfmi.control.internal.model.Section;

/** Judges whether a plant still follows its planned trajectory. */
public final class TransitionSupervisor {
  /**
   * No sample adds more than this multiple of the limit to the filtered error, so none alone trips
   * it.
   */
  private static final double MAX_SAMPLE_ERROR = 4;

  /** The values of a signal that the twin knows. */
  public record Region(double low, double high) {}

  /**
   * The tolerances, in the reference's units of distance.
   *
   * @param entryTolerance farther than this from the reference, the search begins again
   * @param lostTolerance farther than this after the switch, tracking counts as lost
   * @param patience over how many samples that distance is averaged
   */
  public record Tables(
      double entryTolerance, double lostTolerance, int patience, List<Region> regions) {
    /** Writes what {@code supervisor/watch.c} reads. */
    public void write(Section out) {
      out.add(entryTolerance, lostTolerance, patience);
      regions.forEach(region -> out.add(region.low(), region.high()));
    }
  }

  private final Tables tables;
  private double filteredError;

  public TransitionSupervisor(Tables tables) {
    this.tables = tables;
  }

  public void start() {
    filteredError = 0;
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

  /** Whether the plant is too far from its entry to go on synchronising. */
  public boolean missesEntry(double squaredDistance) {
    return squaredDistance > tables.entryTolerance() * tables.entryTolerance();
  }

  /** Takes in one more sample's distance, and says whether the reference is lost. */
  public boolean loses(double squaredDistance) {
    double limit = tables.lostTolerance() * tables.lostTolerance();
    filteredError +=
        (Math.min(squaredDistance, MAX_SAMPLE_ERROR * limit) - filteredError) / tables.patience();
    return filteredError > limit;
  }
}
