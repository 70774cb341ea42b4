package org.ngrcfmi.control.internal;

import java.util.Arrays;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * The set-point controller in Java: the host's set points, a disturbance filter, the predictive law
 * and the limits. {@code tracking.c} performs the same operations in the same order, and a test
 * holds the two equal.
 *
 * <p>A fault lasts only as long as its cause. Without a measurement the law goes on from the twin's
 * prediction, without a set point from the last one, and without a plan the commands stay.
 */
public final class TrackingController {
  private final SetPoints setPoints;
  private final DisturbanceFilter estimator;
  private final PredictiveLaw law;
  private final Limits limits;
  private final double[] command;
  private final double[] wanted;
  private final double[] reference;
  private final double[] targets;
  private final int firstDisturbance;
  private Phase phase = Phase.IDLE;
  private PredictiveLaw.Status status = PredictiveLaw.Status.NO_PLAN;

  public TrackingController(TrackingTables tables) {
    var model = new DrivenModel(tables.twin());
    limits = tables.limits();
    command = limits.neutral();
    setPoints = new SetPoints(tables.reference());
    estimator = new DisturbanceFilter(tables.estimator(), model, command.length);
    law = new PredictiveLaw(tables.law(), model, limits);
    Arrays.setAll(law.data().lower, i -> tables.reference().lower().get(i % model.signals));
    Arrays.setAll(law.data().upper, i -> tables.reference().upper().get(i % model.signals));
    firstDisturbance = model.size + command.length;
    wanted = new double[command.length];
    targets = new double[model.signals];
    reference =
        tables.reference().tracked().stream()
            .mapToDouble(tracked -> estimator.point()[tracked.signal()])
            .toArray();
  }

  public Phase phase() {
    return phase;
  }

  /** How the last sample's solve ended. */
  public PredictiveLaw.Status status() {
    return status;
  }

  public double[] command() {
    return command.clone();
  }

  /** The set points in effect. */
  public double[] reference() {
    return reference.clone();
  }

  /**
   * Takes the set points, the sensors and the measured disturbances, in that order, at the start of
   * a sample. The commands are for that sample, or if {@code delayed} for the next.
   */
  public void step(double[] inputs, boolean enabled, boolean delayed) {
    status = PredictiveLaw.Status.NO_PLAN;
    boolean sound = estimator.measure(inputs, reference.length) == DisturbanceFilter.Reading.SOUND;
    if (delayed) {
      estimator.predict(command);
    }
    if (enabled) {
      sound &= setPoints.follow(inputs, estimator.point(), reference, targets);
      sound &= control();
      phase = sound ? Phase.HOLDING : Phase.FAULT;
    } else {
      setPoints.idle(estimator.point(), reference);
      law.stop();
      limits.rest(command, false);
      phase = Phase.IDLE;
    }
    if (!delayed) {
      estimator.predict(command);
    }
  }

  private boolean control() {
    if (estimator.started()) {
      HorizonData.hold(law.data().references, targets, 0);
      HorizonData.hold(law.data().disturbances, estimator.point(), firstDisturbance);
      status = law.solve(estimator.point(), estimator.disturbances());
    }
    if (status == PredictiveLaw.Status.NO_PLAN) {
      law.stop();
      return false;
    }
    Arrays.setAll(wanted, j -> law.command(0, j));
    limits.issue(command, wanted);
    return true;
  }
}
