package org.ngrcfmi.control.internal;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.internal.estimator.OffsetEstimator;
import org.ngrcfmi.control.internal.estimator.StateEstimator;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.law.LiveCommands;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.LiveTables;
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
 * @param live for a goal with a range, and else null. The planned tracks then only serve to find
 *     the plant.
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
    Limits limits,
    @Nullable Live live) {

  /** The reference that the twin makes while the controller runs, and the law along it. */
  public record Live(LiveTables reference, LiveCommands.Tables commands) {}

  public PlantModel newModel() {
    return new PlantModel(twin, wiring);
  }

  /** The bytes of {@code law.bin}. */
  public byte[] resource() {
    LawResource resource =
        new LawResource(twin.step())
            .add(Tag.PLANT_MODEL, newModel()::write)
            .add(Tag.TRAJECTORY, reference::write)
            .add(Tag.STATE_ESTIMATOR, estimator::write)
            .add(Tag.OFFSET_ESTIMATOR, offset::write)
            .add(Tag.LINEAR_FEEDBACK, out -> law.write(out, reference.tracks()))
            .add(Tag.TRANSITION_SUPERVISOR, supervisor::write)
            .add(Tag.LIMITS, limits::write);
    if (live != null) {
      resource
          .add(Tag.LIVE_TWIN, new PlantModel(twin, live.reference.wiring())::write)
          .add(Tag.LIVE_REFERENCE, live.reference::write)
          .add(Tag.LIVE_COMMANDS, live.commands::write);
    }
    return resource.bytes();
  }
}
