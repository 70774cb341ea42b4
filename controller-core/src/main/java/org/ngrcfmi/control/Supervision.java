package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import org.ngrcfmi.control.LawDesigner.Feedback;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.regime.Regime;

/** How long a transition's controller waits for its plant, and when it gives that up. */
record Supervision(DesignProblem problem, Plan plan, Feedback feedback, List<Track> tracks) {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Scheduled gains hold only near their reference. In the reference's units of distance. */
  private static final double NEAR = 0.5;

  /** Samples to wait for a plant that comes no nearer: with feedback, and without. */
  private static final int PATIENCE = 100;

  private static final int OPEN_LOOP_PATIENCE = 5000;

  private static final double LOST = 1;

  /** A unit of distance from a point is a quarter of a deviation, which a small load can shift. */
  private static final double LOST_AT_REST = 2;

  private static final int AVERAGING = 20;

  /** How many lags of the closed loop integral action gets to shrink an error in. */
  private static final int GRACE = 10;

  /** Samples for which an unstable plant is held without a measurement. */
  private static final int BLIND = 10;

  /** The known region reaches this many ranges beyond the training runs and the plan. */
  private static final double REGION = 0.5;

  private static final double REGION_AT_REST = 3;

  /**
   * The supervisor's tables.
   *
   * @param urgent whether the plant runs away from its start
   * @param unstable whether it does from its target
   * @param lag of the closed loop in samples, if there is integral action
   */
  TransitionSupervisor.Tables tables(boolean urgent, boolean unstable, Optional<Double> lag) {
    boolean openLoop = feedback == Feedback.NONE;
    boolean atRest = !openLoop && plan.regime() == Regime.FIXED_POINT;
    double noise = problem.estimation.noiseMargin(plan);
    int longest = tracks.stream().mapToInt(t -> t.switchRow() - t.firstEntry()).max().orElseThrow();
    var entry =
        openLoop
            ? new TransitionSupervisor.Entry(
                plan.goal().search().tolerance() + noise, OPEN_LOOP_PATIENCE + longest, false)
            : new TransitionSupervisor.Entry(
                urgent || feedback == Feedback.PROPORTIONAL ? NEVER : NEAR + noise,
                PATIENCE + longest,
                true);
    // Without feedback a chaotic plant parts from any reference, and rightly so. An unstable one
    // would fall if it were let go.
    boolean judged =
        problem.settings.supervised()
            && !unstable
            && !(openLoop && plan.regime() == Regime.CHAOTIC);
    int grace = lag.map(samples -> (int) Math.min(1e6, PATIENCE + GRACE * samples)).orElse(0);
    return new TransitionSupervisor.Tables(
        entry,
        new TransitionSupervisor.Loss(
            judged ? (atRest ? LOST_AT_REST : LOST) + noise : NEVER,
            AVERAGING,
            grace,
            unstable ? BLIND : 0),
        problem.estimation.region(plan, atRest ? REGION_AT_REST : REGION));
  }
}
