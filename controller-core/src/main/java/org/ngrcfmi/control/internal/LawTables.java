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
 * @param entryTolerance farther than this from the reference, the search begins again
 * @param lostTolerance farther than this after the switch, tracking counts as lost
 * @param patience for how many samples in a row it may be lost before that is a fault
 */
public record LawTables(
    Twin twin,
    PlantModel.Wiring wiring,
    double gain,
    boolean proportional,
    boolean filtered,
    boolean slipping,
    int window,
    double entryTolerance,
    double lostTolerance,
    int patience,
    List<Signal> signals,
    List<Sensor> sensors,
    List<Command> commands,
    List<Track> tracks) {

  /** A signal's unit of distance, the region that the twin knows, and the filter's variances. */
  public record Signal(
      double scale, double low, double high, double startVariance, double processVariance) {}

  /** A measurement of a signal, with the variance of its noise. */
  public record Sensor(int signal, double variance) {}

  /** An actuator's value after a fault, its range, and its largest change per sample. */
  public record Command(double safe, double min, double max, double slew) {}

  public PlantModel newModel() {
    return new PlantModel(twin, wiring);
  }
}
