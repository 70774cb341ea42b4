package org.ngrcfmi.control.internal.law;

import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Keeps staged actuators on their levels, and on each for its dwell. The law plans as if they could
 * take any value between, except while a dwell still binds them. The level nearest to the plan's
 * mean over one dwell is then taken.
 */
public final class Switching {
  /** A level beyond the limits counts as this many times as far. */
  private static final double BEYOND = 1e9;

  /** An actuator's levels, or none, and the least samples between its changes. */
  public record Stage(List<Double> levels, int dwell) {}

  /** One for each command. */
  public record Tables(List<Stage> stages) {
    /** Writes what {@code law/switching.c} reads. */
    public void write(Section out) {
      stages.forEach(stage -> out.add(stage.dwell, stage.levels.size()).add(stage.levels));
    }
  }

  private final List<Stage> stages;

  /** For how many more samples each command must stay. */
  private final double[] bound;

  public Switching(Tables tables) {
    stages = tables.stages();
    bound = new double[stages.size()];
  }

  /** Tells the law for how many steps each command cannot move. */
  public void bind(HorizonData data) {
    System.arraycopy(bound, 0, data.pinned, 0, bound.length);
  }

  /** What the plan wants of a command now. */
  public double wanted(PredictiveLaw law, int j) {
    int steps = Math.min(stages.get(j).dwell, law.data().steps);
    double sum = law.command(0, j);
    for (int step = 1; step < steps; step++) {
      sum += law.command(step, j);
    }
    return sum / steps;
  }

  /**
   * Puts each staged command on its nearest level, within the limits if one is, or back on the
   * {@code last} while that must stay.
   */
  public void settle(double[] command, double[] last, Limits limits) {
    for (int j = 0; j < command.length; j++) {
      if (stages.get(j).levels.isEmpty()) {
        continue;
      }
      Limits.Command limit = limits.commands().get(j);
      double best = last[j];
      double least = Double.POSITIVE_INFINITY;
      for (double level : stages.get(j).levels) {
        double distance =
            Math.abs(level - command[j]) + BEYOND * Math.abs(level - limit.clip(level));
        best = bound[j] == 0 && distance < least ? level : best;
        least = distance < least ? distance : least;
      }
      command[j] = best;
      bound[j] = best != last[j] ? stages.get(j).dwell - 1 : bound[j] > 0 ? bound[j] - 1 : 0;
    }
  }
}
