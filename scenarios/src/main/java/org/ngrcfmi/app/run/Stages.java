package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.Margins;

/**
 * What differs between goals on the way from a source to its evidence. {@link RunPipeline} calls
 * these in order.
 */
public interface Stages {
  /**
   * A designed controller.
   *
   * @param system wires it to its plant, given the controller's file
   */
  record Design(ControllerFmu controller, Handover handover, Function<Path, SystemSsp> system) {}

  /** What the trials found. Only the parts of one kind of goal are there. */
  record Findings(
      boolean met,
      String verdict,
      @Nullable Outcomes controlled,
      @Nullable Outcomes uncontrolled,
      Summary.@Nullable GoalPart goal,
      Summary.@Nullable ControlPart control,
      @Nullable TrackingPart tracking,
      @Nullable Baseline baseline) {}

  /**
   * Learns and designs, or goes on from an earlier run's data and twin.
   *
   * @param notes hears what was kept of an earlier run, and what was done anew
   */
  Design design(Consumer<String> notes) throws IOException;

  /** Tries the controller FMU that is now in the folder, and writes the trials' files there. */
  Findings tryOut(Path folder, List<String> platforms) throws IOException;

  /** Null if the goal has none. */
  @Nullable Margins margins(Path folder);

  /** The unit and description of a parameter in the margins. */
  ControllerFmu.Label label(String parameter);

  /** These three also serve a run that stopped in its design. */
  Summary.PlantPart plant();

  Summary.@Nullable TwinPart twin();

  /** Writes the plant, the data and the twin, and returns the scenario that finds them there. */
  Scenario keep(Path folder) throws IOException;
}
