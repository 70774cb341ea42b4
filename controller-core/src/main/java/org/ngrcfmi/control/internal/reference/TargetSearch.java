package org.ngrcfmi.control.internal.reference;

/**
 * Finds the twin's settled motion at a requested value, a step at a time.
 *
 * <p>As in a scan, the parameter moves there slowly. Then come rounds: each traces the {@link
 * TargetOrbit}, runs on for as long again, and measures how far the twin gets from what it traced.
 * A regular motion retraces itself. A chaotic one does not, and its own largest distance says how
 * near a candidate can be expected to stay.
 */
final class TargetSearch {
  /** Samples between two measurements of a run's distance from the target. */
  static final int PROBE = 4;

  /** Samples in which the parameter moves, as in a scan. */
  private static final int APPROACH = 2000;

  /** A motion is regular if it retraces itself within this share of the tolerance. */
  private static final double REGULAR = 0.2;

  /** The first regular round may have begun with the end of a transient, so it takes two. */
  private static final int REGULAR_ROUNDS = 2;

  /** Chaos that lasts this many rounds is no transient. A run that diverged counts as one. */
  private static final int ROUNDS = 6;

  /**
   * In a narrow window a transient can outlast those, so a motion that the survey found regular
   * gets more.
   */
  private static final int PATIENT_ROUNDS = 20;

  /** Chaos near a collapse can often be held, though single runs diverge; so many may. */
  private static final int ATTEMPTS = 24;

  /**
   * Attempts start this many units of distance aside, by turns up and down, so that chaos runs
   * another way.
   */
  private static final double KICK = 1e-3;

  /** At some moments any kick is fatal, so each attempt starts this many samples later. */
  private static final int LATER = 7;

  /** A stable orbit forgets a kick, so each attempt also moves in this many samples fewer. */
  private static final int HASTE = 37;

  /** Another run on a chaotic target may stray this many times as far as the one measured. */
  private static final double STRAY = 1.5;

  private final LiveTables tables;
  private final Lookahead ahead;
  private final TargetOrbit target;
  private final TwinRun run;
  private int attempts;
  private int rounds;
  private int regular;

  /** Of the present round; below zero while the parameter moves. */
  private int row;

  private double farthest;

  TargetSearch(LiveTables tables, Lookahead ahead, TargetOrbit target, TwinRun run) {
    this.tables = tables;
    this.ahead = ahead;
    this.target = target;
    this.run = run;
  }

  void begin(double value) {
    attempts = 0;
    rounds = 0;
    attempt(value);
  }

  boolean hasFailed() {
    return attempts > ATTEMPTS;
  }

  boolean hasFound() {
    return row == 2 * tables.moves().orbit();
  }

  /** The squared distance that counts as on the target that was found. */
  double squaredTolerance() {
    double tolerance = tables.moves().tolerance();
    return Math.max(tolerance * tolerance, STRAY * STRAY * farthest);
  }

  /** Takes one step, and returns the work that it took. */
  int step() {
    int cost = tables.pace().stepCost();
    int rows = tables.moves().orbit();
    if (!run.step() || (row >= 0 && !run.isWithinBounds())) {
      attempt(run.goal());
      return cost;
    }
    if (row >= 0 && row < rows) {
      target.put(row, run.state);
    }
    row++;
    if (row == rows) {
      target.complete();
      farthest = squaredRegular();
      cost += target.cost();
    } else if (row > rows && row % PROBE == 0) {
      farthest = Math.max(farthest, target.squaredDistance(run.state, PROBE, farthest));
      cost += target.cost();
    }
    if (hasFound()) {
      rounds++;
      regular = farthest <= squaredRegular() ? regular + 1 : 0;
      int most = tables.requests().part(run.goal()).regular() ? PATIENT_ROUNDS : ROUNDS;
      boolean decided = regular >= REGULAR_ROUNDS || rounds + attempts > most + regular;
      row = decided ? row : 0;
    }
    return cost;
  }

  private double squaredRegular() {
    return REGULAR * tables.moves().tolerance() * (REGULAR * tables.moves().tolerance());
  }

  private void attempt(double value) {
    attempts++;
    regular = 0;
    row = value == ahead.goal() ? 0 : -APPROACH;
    ahead.branch(
        run,
        LATER * (attempts - 1),
        value,
        row < 0 ? APPROACH - HASTE * attempts : 0,
        TwinRun.FREE);
    for (int s = 0; s < tables.signals().size(); s++) {
      run.state[s] += (attempts % 2 == 0 ? KICK : -KICK) * tables.signals().get(s).unit();
    }
  }
}
