package org.ngrcfmi.control.internal;

import org.ngrcfmi.control.internal.estimator.OffsetEstimator;
import org.ngrcfmi.control.internal.estimator.StateEstimator;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.model.LawResource;
import org.ngrcfmi.twin.internal.model.LawResource.Tag;

/**
 * Everything that a transition's controller needs while it runs, part by part.
 *
 * @param gain the default K
 */
public record LawTables(
    Twin twin,
    PlantModel.Wiring wiring,
    double gain,
    PlannedTrajectory.Tables reference,
    StateEstimator.Tables estimator,
    OffsetEstimator.Tables offset,
    LinearFeedback.Tables law,
    TransitionSupervisor.Tables supervisor,
    Limits limits) {

  public PlantModel newModel() {
    return new PlantModel(twin, wiring);
  }

  /** The bytes of {@code law.bin}. */
  public byte[] resource() {
    return new LawResource(twin.step())
        .add(Tag.PLANT_MODEL, newModel()::write)
        .add(Tag.TRAJECTORY, reference::write)
        .add(Tag.STATE_ESTIMATOR, estimator::write)
        .add(Tag.OFFSET_ESTIMATOR, offset::write)
        .add(Tag.LINEAR_FEEDBACK, out -> law.write(out, reference.tracks()))
        .add(Tag.TRANSITION_SUPERVISOR, supervisor::write)
        .add(Tag.LIMITS, limits::write)
        .bytes();
  }
}
