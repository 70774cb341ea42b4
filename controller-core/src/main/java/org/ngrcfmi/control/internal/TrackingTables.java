package org.ngrcfmi.control.internal;

import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.LawResource;
import org.ngrcfmi.twin.internal.model.LawResource.Tag;

/** Everything that a set-point controller needs while it runs, part by part. */
public record TrackingTables(
    DrivenTwin twin,
    SetPoints.Tables reference,
    DisturbanceFilter.Tables estimator,
    PredictiveLaw.Tables law,
    Limits limits) {

  /** The bytes of {@code law.bin}. */
  public byte[] resource() {
    return new LawResource(twin.step())
        .add(
            Tag.DRIVEN_MODEL, out -> new DrivenModel(twin).write(out.add(limits.commands().size())))
        .add(Tag.SET_POINTS, reference::write)
        .add(Tag.DISTURBANCE_FILTER, estimator::write)
        .add(Tag.PREDICTIVE_LAW, law::write)
        .add(Tag.LIMITS, limits::write)
        .bytes();
  }
}
