package org.ngrcfmi.control.internal;

import java.util.List;
import org.ngrcfmi.twin.Twin;

/**
 * Everything a controller needs while it runs. Distances are in units of each signal's {@code
 * scale}.
 *
 * @param gain the default K
 * @param proportional whether K·(reference − state) is added, actuator j acting on signal j
 * @param filtered whether a Kalman filter estimates the state; else every signal is measured
 * @param slipping whether the reference keeps pace with the plant, for laws without feedback
 * @param window how many samples are compared with the entries before one is chosen
 * @param fade over how many samples after that the feedback grows to its full strength
 * @param entryTolerance farther than this from the reference, the search begins again
 * @param lostTolerance farther than this after the switch, tracking counts as lost
 * @param patience over how many samples that distance is averaged
 * @param offset the filter's doubt about the parameter
 */
public record LawTables(
    Twin twin,
    PlantModel.Wiring wiring,
    double gain,
    boolean proportional,
    boolean filtered,
    boolean slipping,
    int window,
    int fade,
    double entryTolerance,
    double lostTolerance,
    int patience,
    Doubt offset,
    List<Signal> signals,
    List<Sensor> sensors,
    List<Command> commands,
    List<Track> tracks) {

  /** The variance of an estimate when the filter starts, and what each step adds to it. */
  public record Doubt(double start, double step) {}

  /** A signal's unit of distance, the region that the twin knows, and the filter's doubt. */
  public record Signal(double scale, double low, double high, Doubt doubt) {}

  /**
   * A measurement of a signal.
   *
   * @param variance of its noise, for the filter
   * @param weight of its squared error in the search for an entry
   * @param slack the unit of its distance from the estimate, wide enough to overlook its noise
   */
  public record Sensor(int signal, double variance, double weight, double slack) {}

  /** An actuator's value after a fault, its range, and its largest change per sample. */
  public record Command(double safe, double min, double max, double slew) {}

  public PlantModel newModel() {
    return new PlantModel(twin, wiring);
  }
}
