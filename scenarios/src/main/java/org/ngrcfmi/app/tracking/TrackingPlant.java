package org.ngrcfmi.app.tracking;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.PlantVariables;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.experiment.FmuTestbed;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.twin.MeasuredTwin;

/**
 * The plant of a set-point goal: a model that can be stepped, or recordings whose twins stand in
 * for it.
 */
@SuppressWarnings("deprecation")
public interface TrackingPlant {
  /**
   * Reads the scenario against the plant. {@code earlier} is a run whose results may serve again.
   */
  static TrackingPlant open(Workspace workspace, Scenario scenario, @Nullable StoredRun earlier)
      throws IOException {
    return scenario.has("plant.recordings")
        ? RecordedPlant.read(workspace, scenario, earlier)
        : new ModelledPlant(workspace, scenario, earlier);
  }

  /** The name of its file. */
  String name();

  PlantVariables variables();

  TrackingOptions options();

  /** The keys that have no effect on this kind of plant. */
  List<String> unusedKeys();

  FmuTestbed testbed();

  /** Where the plant of the trials differs from the one that is learned. */
  Map<String, String> trialValues();

  /** {@code notes} hears what was kept of the earlier run, if there is one. */
  TrackingDesigner.Result design(Consumer<String> notes) throws IOException;

  /** Draws the trials of the earlier run's controller. */
  Campaign storedCampaign(Summary stored);

  /** The controller with what it takes over from the plant, and the system of the two. */
  Stages.Design handOver(TrackingDesigner.Result result) throws IOException;

  /** The parameters that margins are found for, each with the farthest that it may go. */
  List<Parameter> marginParameters(Campaign campaign);

  TwinCheck check(TrackingDesigner.Result result);

  /** The twin that was learned from recordings; null for a model. */
  @Nullable MeasuredTwin measured();

  /**
   * Copies the plant into a run folder with its data and its twin, and returns the scenario that
   * finds it there.
   */
  Scenario keep(Path folder, TrackingDesigner.@Nullable Result result) throws IOException;
}
