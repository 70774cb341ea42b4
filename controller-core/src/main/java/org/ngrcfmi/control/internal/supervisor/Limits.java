package org.ngrcfmi.control.internal.supervisor;

import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.twin.internal.model.Section;

/** The actuators' limits, which every command passes through. */
public record Limits(List<Command> commands) {
  /**
   * An actuator's value when idle and after a fault, its range, and its largest change a sample.
   */
  public record Command(double neutral, double safe, double min, double max, double slew) {
    /**
     * The lowest command that can follow {@code previous}. One outside the range comes back at its
     * rate.
     */
    public double lowest(double previous) {
      return previous - slew > min
          ? previous - slew
          : previous + slew < min ? previous + slew : min;
    }

    /** The highest command that can follow {@code previous}. */
    public double highest(double previous) {
      return previous + slew < max
          ? previous + slew
          : previous - slew > max ? previous - slew : max;
    }

    public double clip(double value) {
      return value < min ? min : value > max ? max : value;
    }

    /** The command nearest to {@code wanted} that can follow {@code previous}. */
    public double after(double previous, double wanted) {
      double low = lowest(previous);
      double high = highest(previous);
      return wanted < low ? low : wanted > high ? high : wanted;
    }
  }

  public double[] neutral() {
    return commands.stream().mapToDouble(Command::neutral).toArray();
  }

  /** These limits within others. Where those are no range, they are left as they are. */
  public Limits narrowed(double[] lower, double[] upper) {
    return new Limits(
        IntStream.range(0, commands.size())
            .mapToObj(
                j -> {
                  Command c = commands.get(j);
                  return lower[j] <= upper[j]
                      ? new Command(c.neutral, c.safe, c.clip(lower[j]), c.clip(upper[j]), c.slew)
                      : c;
                })
            .toList());
  }

  /** Moves {@code command} as far towards {@code wanted} as the limits let it. */
  public void issue(double[] command, double[] wanted) {
    for (int j = 0; j < command.length; j++) {
      command[j] = commands.get(j).after(command[j], wanted[j]);
    }
  }

  /** Moves {@code command} towards the safe values after a fault, and else the neutral ones. */
  public void rest(double[] command, boolean faulty) {
    for (int j = 0; j < command.length; j++) {
      Command limit = commands.get(j);
      command[j] = limit.after(command[j], faulty ? limit.safe() : limit.neutral());
    }
  }

  /** Writes what {@code supervisor/actuators.c} reads. */
  public void write(Section out) {
    commands.forEach(c -> out.add(c.neutral(), c.safe(), c.min(), c.max(), c.slew()));
  }
}
