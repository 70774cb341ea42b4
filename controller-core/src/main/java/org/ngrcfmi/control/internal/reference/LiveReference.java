package org.ngrcfmi.control.internal.reference;

import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.TransitionSearch.Stage;
import org.ngrcfmi.control.internal.supervisor.Fault;

/**
 * The reference for any regime that the host asks for. The twin runs ahead of the plant, and a
 * transition is chosen whenever the request changes, or the twin is seen to diverge.
 */
public final class LiveReference {
  /** Jumps of the request restart a choice only for this share of the lookahead. */
  private static final int RESTART_SHARE = 4;

  /** The plant is let go when a divergence has come within this share of the lookahead. */
  private static final int LAST_SHARE = 8;

  private final LiveTables tables;
  private final Lookahead ahead;
  private final TransitionSearch search;

  /** The last request that could be followed. */
  private double wanted;

  /** The value for which no transition was found, until the request leaves it; else infinite. */
  private double failed = Double.POSITIVE_INFINITY;

  /** Samples for which a choice has been due. */
  private int waited;

  private int untilEntered;
  private int untilSwitch;
  private int untilHold;

  public LiveReference(LiveTables tables, PlantModel twin) {
    this.tables = tables;
    var target = new TargetOrbit(tables);
    ahead = new Lookahead(tables, twin, target);
    search = new TransitionSearch(tables, twin, ahead, target);
  }

  public Lookahead ahead() {
    return ahead;
  }

  /** Begins with the plant's own motion, from the samples in {@code state}. */
  public void start(double[] state) {
    wanted = tables.requests().home();
    ahead.start(state, wanted);
    search.stop();
    failed = Double.POSITIVE_INFINITY;
    waited = 0;
    untilEntered = tables.pace().entry();
    untilSwitch = -1;
    untilHold = -1;
  }

  /** Whether the law is still taking hold of the plant. */
  public boolean isEntering() {
    return untilEntered > 0;
  }

  /** Why a request is not followed, if it is not. */
  public Fault refusal(double request) {
    return tables
        .requests()
        .refusal(request)
        .or(isFailed(request) ? Fault.COLLAPSING_REGIME : Fault.NONE);
  }

  /** Does one sample's work; false if the twin is about to diverge, and nothing averts it. */
  public boolean plan(double request) {
    failed = isFailed(request) ? failed : Double.POSITIVE_INFINITY;
    double before = wanted;
    wanted = refusal(request) == Fault.NONE ? request : wanted;
    int budget = ahead.extend(tables.pace().budget());
    if (wanted == ahead.goal() && !ahead.diverges()) {
      search.stop();
      waited = 0;
    } else if (!isEntering()) {
      beginIfDue(Math.abs(wanted - before) > tables.requests().step());
    }
    search.work(budget);
    if (search.stage() == Stage.CHOSEN) {
      untilSwitch = search.switchOffset();
      untilHold = untilSwitch + search.duration() + 1;
      waited = 0;
      search.stop();
    } else if (search.stage() == Stage.FAILED) {
      giveUp();
      search.stop();
    }
    return !ahead.diverges() || ahead.length() > tables.pace().lookahead() / LAST_SHARE;
  }

  /** Whether a switch is still to come at a row of the lookahead. */
  public boolean isChoosing(int offset) {
    return isEntering() || search.stage() != Stage.IDLE || untilSwitch > offset;
  }

  /** Whether the last transition has not ended at a row. */
  public boolean isMoving(int offset) {
    return untilHold > offset;
  }

  public void advance() {
    ahead.advance();
    search.advance();
    untilEntered = Math.max(0, untilEntered - 1);
    untilSwitch = Math.max(-1, untilSwitch - 1);
    untilHold = Math.max(-1, untilHold - 1);
  }

  /**
   * A hold that is about to diverge is sought again, for as long as half of the lookahead is left.
   */
  private void giveUp() {
    boolean holding = search.value() == ahead.goal();
    if (!holding || ahead.length() <= tables.pace().lookahead() / 2) {
      failed = search.value();
      wanted = holding ? tables.requests().home() : ahead.goal();
    }
  }

  private boolean isFailed(double request) {
    return Math.abs(request - failed) <= tables.requests().step() / 2;
  }

  /** A request that creeps waits for the choice under way, or no choice would ever be finished. */
  private void beginIfDue(boolean jumped) {
    int patience = tables.pace().lookahead() / RESTART_SHARE;
    if ((jumped && waited < patience && !ahead.diverges())
        || (search.stage() == Stage.IDLE && untilSwitch < 0)) {
      search.begin(wanted);
    }
    waited = Math.min(waited + 1, patience);
  }
}
