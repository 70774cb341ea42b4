package org.ngrcfmi.app.transition.trial;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Schedule;

/**
 * One run of the plant without a controller.
 *
 * @param drives inputs over time; one that never changes may also be a fixed parameter
 * @param firstRow rows before this one are not returned
 */
public record PlantRun(
    Map<String, Object> startValues, Map<String, Schedule> drives, int steps, int firstRow) {

  /**
   * What a run gave.
   *
   * @param signals from the first row asked for; after a failure, the finite rows until then
   * @param failure why the run ended early, or null
   */
  public record Result(Series signals, @Nullable String failure) {}
}
