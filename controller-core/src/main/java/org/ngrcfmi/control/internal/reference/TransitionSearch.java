package org.ngrcfmi.control.internal.reference;

import org.ngrcfmi.control.internal.model.PlantModel;

/**
 * Chooses a transition while the plant runs. Candidates switch at successive rows of the {@link
 * Lookahead}. The best is taken when all are judged, or when its moment is about to pass.
 */
final class TransitionSearch {
  /** The samples of a detour, by which a hold escapes a divergence without any force. */
  private static final int DETOUR = 20;

  /** The stages, in order. Each kind of candidate is tried if the kind before gave none. */
  enum Stage {
    IDLE,
    /** The twin is on its way to the target. */
    TARGET,
    /** The twin's own transitions that settle by the deadline. The fastest is the best. */
    FREE,
    /** Those that fade into the target. The one with the smallest gap is the best. */
    FORCED,
    /** Any of the twin's own that does not diverge. */
    SLOW,
    CHOSEN,
    FAILED
  }

  private final LiveTables.Pace pace;
  private final LiveTables.Moves moves;
  private final Lookahead ahead;
  private final TargetOrbit target;
  private final TwinRun run;
  private final TargetSearch finder;
  private Stage stage = Stage.IDLE;
  private int tried;

  /** Whether a candidate is being predicted, which switches at the row {@code offset}. */
  private boolean running;

  private int offset;
  private int nextProbe;

  /** A free candidate's settling time, infinite while it is off the target; or a squared gap. */
  private double score;

  private double bestScore;
  private int bestOffset;
  private int bestRamp;
  private int bestJoin;

  TransitionSearch(LiveTables tables, PlantModel twin, Lookahead ahead, TargetOrbit target) {
    pace = tables.pace();
    moves = tables.moves();
    this.ahead = ahead;
    this.target = target;
    run = new TwinRun(tables, twin, target);
    finder = new TargetSearch(tables, ahead, target, run);
  }

  Stage stage() {
    return stage;
  }

  /** The value that is sought. */
  double value() {
    return run.goal();
  }

  void begin(double value) {
    enter(Stage.TARGET);
    finder.begin(value);
  }

  void stop() {
    enter(Stage.IDLE);
  }

  /** The row at which the chosen transition begins. */
  int switchOffset() {
    return bestOffset;
  }

  /** How many samples it lasts, as far as that is known. */
  int duration() {
    return bestJoin != TwinRun.FREE ? moves.fade() : bestRamp + (int) bestScore;
  }

  void work(int budget) {
    for (int left = budget; left > 0 && isBusy(); ) {
      left -= stage == Stage.TARGET ? seekTarget() : running ? predict() : nextCandidate();
    }
    if (isBusy() && hasBest() && bestOffset <= pace.notice()) {
      choose();
    }
  }

  void advance() {
    offset = Math.max(0, offset - 1);
    bestOffset = Math.max(0, bestOffset - 1);
    running &= offset >= pace.notice();
  }

  private boolean isBusy() {
    return stage != Stage.IDLE && stage != Stage.CHOSEN && stage != Stage.FAILED;
  }

  private boolean hasBest() {
    return bestScore < Double.POSITIVE_INFINITY;
  }

  private void enter(Stage next) {
    stage = next;
    tried = 0;
    running = false;
    offset = 0;
    bestScore = Double.POSITIVE_INFINITY;
  }

  private int seekTarget() {
    int cost = finder.step();
    if (finder.hasFailed()) {
      enter(Stage.FAILED);
    } else if (finder.hasFound()) {
      enter(Stage.FREE);
    }
    return cost;
  }

  private int nextCandidate() {
    int next = Math.max(offset + moves.stride(), pace.reserve());
    boolean unbeatable = hasBest() && stage != Stage.FORCED && bestScore <= 1;
    if (unbeatable
        || tried >= (hasBest() ? moves.candidates() : moves.patience())
        || (ahead.diverges() && next > ahead.length())) {
      conclude();
      return pace.stepCost();
    }
    if (next > pace.lookahead() / 2) {
      return pace.budget();
    }
    tried++;
    offset = next;
    double change = Math.abs(value() - ahead.parameter(offset));
    double slewing = change == 0 ? DETOUR : Math.ceil(change / moves.slew());
    int ramp = (int) Math.min(LiveTables.LONGEST_RAMP, Math.max(moves.ramp(), slewing));
    ahead.branch(run, offset, value(), ramp, TwinRun.FREE);
    running = true;
    nextProbe = ramp + 1;
    score = stage == Stage.SLOW ? 1 : Double.POSITIVE_INFINITY;
    if (stage != Stage.FORCED) {
      return pace.stepCost();
    }
    score = target.squaredGap(run.state, run.forcedRows());
    running = score < bestScore && score <= moves.widestGap() * moves.widestGap();
    ahead.branch(run, offset, value(), Math.min(ramp, moves.fade()), target.found());
    return target.cost();
  }

  private int predict() {
    int cost = pace.stepCost();
    running = run.step() && run.isWithinBounds();
    if (running && stage == Stage.FREE && run.age() >= nextProbe) {
      probe();
      cost += target.cost();
    }
    if (running && run.age() >= run.ramp() + moves.horizon()) {
      running = false;
      if (score < bestScore) {
        bestScore = score;
        bestOffset = offset;
        bestRamp = run.ramp();
        bestJoin = run.join();
      }
    }
    return cost;
  }

  /** A miss costs a search of the whole target, so the probes after one lie ever farther apart. */
  private void probe() {
    int age = run.age() - run.ramp();
    int deadline = (int) Math.min(moves.deadline(), bestScore - 1);
    double tolerance = finder.squaredTolerance();
    if (target.squaredDistance(run.state, TargetSearch.PROBE, tolerance) <= tolerance) {
      score = Math.min(score, age);
      nextProbe = run.age() + TargetSearch.PROBE;
    } else {
      score = Double.POSITIVE_INFINITY;
      running = age < deadline;
      nextProbe = run.ramp() + Math.min(deadline, age + age / 2 + TargetSearch.PROBE);
    }
  }

  private void conclude() {
    if (hasBest()) {
      choose();
    } else if (stage == Stage.FREE) {
      enter(Stage.FORCED);
    } else {
      enter(stage == Stage.FORCED ? Stage.SLOW : Stage.FAILED);
    }
  }

  private void choose() {
    ahead.redirect(bestOffset, value(), bestRamp, bestJoin);
    stage = Stage.CHOSEN;
  }
}
