package org.ngrcfmi.control.internal.supervisor;

import org.ngrcfmi.twin.internal.model.Section;

/**
 * Tells one sensor's bad readings from a real upset. A plant moves gradually, so what counts is how
 * far the innovation jumps from one sample to the next, and not how large it has grown.
 */
public final class SensorCheck {
  /** The share of its recent motion that a signal is still allowed in the next sample. */
  private static final double MEMORY = 0.7;

  /** A mistimed command can put the twin wrong by twice the motion that it predicts. */
  private static final double MOTION = 2;

  /** A frozen reading has repeated at least this often. */
  private static final int REPEATS = 3;

  /**
   * A coarse sensor dwells on each level, so the sum of its innovations may reach this many levels.
   */
  private static final double LEVELS = 50;

  /** A reading that has broken off this often has gone and come back. */
  private static final int RETURNED = 2;

  /**
   * A sensor's thresholds, in its unit.
   *
   * @param low with {@code high}, the values that it can have unless it is seen to go beyond them
   * @param gate a larger jump is left out, unless the next reading confirms it
   * @param limit a larger one is left out until the reading has come back
   * @param frozen the sum of innovations at which an unchanged reading counts as frozen
   */
  public record Tables(double low, double high, double gate, double limit, double frozen) {
    /** Writes what {@code supervisor/sensors.c} reads. */
    public void write(Section out) {
      out.add(low, high, gate, limit, frozen);
    }
  }

  private final Tables tables;
  private Fault fault = Fault.NONE;
  private double last = Double.NaN;
  private double lastExpected = Double.NaN;
  private double lastInnovation;
  private double motion;
  private double resolution = Double.POSITIVE_INFINITY;
  private double pull;
  private int repeats;
  private int breaks;
  private double unsound;
  private boolean restored;

  public SensorCheck(Tables tables) {
    this.tables = tables;
  }

  /** For how many samples in a row the readings have been left out. */
  public double unsound() {
    return unsound;
  }

  /** Whether the last reading was believed against the estimate, which must then start from it. */
  public boolean restored() {
    return restored;
  }

  /**
   * Judges a reading.
   *
   * @param expected the estimate of it, or NaN if there is none
   * @param anchor a value that it can certainly be near, or NaN
   * @param driven whether the twin is told the inputs that really act
   */
  public Fault check(double value, double expected, double anchor, boolean driven) {
    double predicted = Math.abs(expected - lastExpected);
    motion = predicted > MEMORY * motion ? predicted : MEMORY * motion;
    double change = Math.abs(value - last);
    double innovation = value - expected;
    double jump = Math.min(Math.abs(innovation), Math.abs(innovation - lastInnovation));
    double gate = tables.gate() + MOTION * motion;
    boolean broke = Double.isFinite(value) != Double.isFinite(last) || change > gate;
    boolean believable = jump <= tables.limit() + MOTION * motion;
    repeats = change == 0 ? Math.min(repeats + 1, REPEATS) : 0;
    pull = change == 0 && driven && Double.isFinite(innovation) ? pull + innovation : 0;
    restored = false;
    if (!Double.isFinite(value)) {
      fault = Fault.MISSING;
    } else if ((value < tables.low() || value > tables.high())
        && !(Math.abs(value - anchor) <= gate)) {
      fault = Fault.IMPOSSIBLE;
    } else if (change == 0 && fault != Fault.NONE) {
      // A bad reading does not become better by repeating.
      fault = Double.isNaN(expected) && fault == Fault.IMPOSSIBLE ? Fault.NONE : fault;
    } else if (repeats == REPEATS && Math.abs(pull) > tables.frozen() + LEVELS * resolution) {
      fault = Fault.FROZEN;
      breaks = RETURNED;
    } else if (!(jump > gate) || (unsound > 0 && believable)) {
      fault = Fault.NONE;
    } else {
      // A reading that never broke off, or has come back, is right, and the estimate is wrong.
      restored = unsound > 0 && !broke && (breaks != 1 || !driven);
      fault = restored ? Fault.NONE : Fault.SPIKE;
    }
    if (fault == Fault.NONE) {
      boolean followed = Double.isFinite(innovation) && !restored;
      resolution = change > 0 && change < resolution ? change : resolution;
      motion = followed && jump > motion ? jump : motion;
      lastInnovation = followed ? innovation : 0;
    }
    unsound = fault == Fault.NONE ? 0 : unsound + 1;
    breaks = fault == Fault.NONE ? 0 : Math.min(RETURNED, breaks + (broke ? 1 : 0));
    last = value;
    lastExpected = restored ? Double.NaN : expected;
    return fault;
  }
}
