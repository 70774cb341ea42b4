package org.ngrcfmi.control.internal;

import org.ngrcfmi.control.internal.estimator.Observer;
import org.ngrcfmi.control.internal.law.Forecast;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.Switching;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.LawResource;
import org.ngrcfmi.twin.internal.model.LawResource.Tag;

/**
 * Everything that a set-point controller needs while it runs, part by part.
 *
 * @param told whether it is told the commands that really act
 * @param timeout samples without a sound reading, after which the commands go to their safe values
 */
public record TrackingTables(
    DrivenTwin twin,
    SetPoints.Tables reference,
    Forecast.Tables forecast,
    Observer.Tables observer,
    PredictiveLaw.Tables law,
    Limits limits,
    Switching.Tables switching,
    boolean told,
    double timeout) {
  /** How many signals it estimates: the twin's, and the sensors that the twin has no use for. */
  int estimates() {
    return twin.signals().size()
        + (int) observer.filter().sensors().stream().filter(s -> s.signal() < 0).count();
  }

  /** The bytes of {@code law.bin}. */
  public byte[] resource() {
    return new LawResource(twin.step())
        .add(
            Tag.DRIVEN_MODEL, out -> new DrivenModel(twin).write(out.add(limits.commands().size())))
        .add(Tag.SET_POINTS, reference::write)
        .add(Tag.DISTURBANCE_FILTER, observer::write)
        .add(Tag.PREDICTIVE_LAW, law::write)
        .add(Tag.FORECAST, forecast::write)
        .add(Tag.LIMITS, limits::write)
        .add(Tag.SWITCHING, switching::write)
        .add(Tag.SERVICE, out -> out.add(told).add(timeout, estimates()))
        .bytes();
  }
}
