package org.ngrcfmi.cosim.internal;

import java.util.List;

/**
 * A co-simulation as offsets into an array of frames, {@code stride} doubles each. Frame k holds
 * the time and size of step k, every variable read at that time, and every signal's value for that
 * step. Step k takes its inputs from frame k and stores its outputs in frame k + 1; a source of
 * {@code stride} or more therefore names an output of the same step.
 */
public record Wiring(int stride, List<Stage> stages, List<Guard> guards) {
  public static final int TIME = 0;
  public static final int SIZE = 1;
  public static final int FIRST_VALUE = 2;
  public static final int NONE = -1;

  /** One model's share; its outputs are stored side by side from {@code firstOutput} on. */
  public record Stage(List<Link> inputs, List<String> outputs, int firstOutput) {
    public List<String> inputNames() {
      return inputs.stream().map(Link::variable).toList();
    }
  }

  /** An input, set to the cell {@code source} plus, unless it is NONE, the cell {@code addend}. */
  public record Link(String variable, int source, int addend) {}

  /** Finite bounds on a cell. */
  public record Guard(String variable, int cell, double lower, double upper) {
    public boolean holds(double[] frames, int frameStart) {
      double value = frames[frameStart + cell];
      return value >= lower && value <= upper;
    }
  }

  /** The position of the first guard that a frame breaks, or NONE. */
  public int brokenGuard(double[] frames, int frameStart) {
    for (int i = 0; i < guards.size(); i++) {
      if (!guards.get(i).holds(frames, frameStart)) {
        return i;
      }
    }
    return NONE;
  }
}
