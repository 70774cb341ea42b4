package org.ngrcfmi.track.internal;

import java.util.List;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Twins in the role of a plant. A run's conditions choose one of them, and may change the gain of
 * its actuators.
 *
 * @param start the signals at which each run begins, at rest
 */
public record EnsemblePlant(List<DrivenTwin> members, List<Double> start) implements Plant {
  /** The condition whose whole part is the member's index. */
  public static final String MEMBER = "member";

  /** The condition that multiplies each input's distance from its first value. */
  public static final String GAIN = "gain";

  @Override
  public Simulation start(Conditions conditions, double[] first) {
    double member = conditions.values().getOrDefault(MEMBER, 0.0);
    double gain = conditions.values().getOrDefault(GAIN, 1.0);
    DrivenTwin twin = members.get(Math.min(members.size() - 1, (int) member));
    double[] resting = first.clone();
    var model = new DrivenModel(twin);
    double[] point = model.atRest(start, resting);
    return new Simulation() {
      @Override
      public void read(double[] signals) {
        System.arraycopy(point, 0, signals, 0, model.signals);
      }

      @Override
      public boolean step(double[] values) {
        for (int j = 0; j < resting.length; j++) {
          point[model.size + j] = resting[j] + gain * (values[j] - resting[j]);
        }
        model.step(point);
        return true;
      }
    };
  }
}
