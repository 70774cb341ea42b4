package org.ngrcfmi.track.internal;

import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Twins in the role of a plant. A run's conditions choose one of them, and may change the gain of
 * its actuators.
 *
 * @param start the signals at which each run begins, at rest
 * @param loads what the recordings show to act on each member; empty if nothing does
 */
public record EnsemblePlant(List<DrivenTwin> members, List<Double> start, List<RecordedLoad> loads)
    implements Plant {
  /** The condition whose whole part is the member's index. */
  public static final String MEMBER = "member";

  /** The condition that multiplies each input's distance from its first value. */
  public static final String GAIN = "gain";

  /** The condition, from 0 to 1, that chooses a part of the recorded load. */
  public static final String PART = "part";

  public EnsemblePlant(List<DrivenTwin> members, List<Double> start) {
    this(members, start, List.of());
  }

  @Override
  public Simulation start(Conditions conditions, double[] first) {
    int member = chosen(conditions.values().getOrDefault(MEMBER, 0.0), members);
    double gain = conditions.values().getOrDefault(GAIN, 1.0);
    DrivenTwin twin = members.get(member);
    List<Series> parts = loads.isEmpty() ? List.of() : loads.get(member).parts();
    int part = chosen(conditions.values().getOrDefault(PART, 0.0) * parts.size(), parts);
    double[] load = new double[twin.signals().size()];
    double[] resting = first.clone();
    var model = new DrivenModel(twin);
    double[] point = model.atRest(start, resting);
    return new Simulation() {
      @Override
      public void read(double[] signals) {
        System.arraycopy(point, 0, signals, 0, model.signals);
      }

      @Override
      public void replayLoad(int sample) {
        if (part >= 0 && sample < parts.get(part).rows()) {
          parts.get(part).copyRow(sample, load, 0);
        }
      }

      @Override
      public boolean step(double[] values) {
        for (int j = 0; j < resting.length; j++) {
          point[model.size + j] = resting[j] + gain * (values[j] - resting[j]);
        }
        model.step(point);
        for (int s = 0; s < load.length; s++) {
          point[s] += load[s];
          load[s] = 0;
        }
        return true;
      }
    };
  }

  /** −1 if there is nothing to choose from. */
  private static int chosen(double position, List<?> choices) {
    return Math.min(choices.size() - 1, (int) position);
  }
}
