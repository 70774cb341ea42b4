package org.ngrcfmi.control.internal.reference;

import java.util.List;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * What a {@link LiveReference} needs. Lengths are in samples.
 *
 * @param wiring of the twin as it was learned, with the parameter as its one command
 */
public record LiveTables(
    PlantModel.Wiring wiring, Requests requests, Pace pace, Moves moves, List<Signal> signals) {

  /** No ramp is longer, whatever the parameter's rate limit. */
  public static final int LONGEST_RAMP = 200_000;

  private static final Part OUTSIDE = new Part(0, Fault.SET_POINT_OUT_OF_RANGE, false);

  /**
   * The requests above the part before, up to {@code end}: why they are not followed, and whether
   * the survey found their motion regular.
   */
  public record Part(double end, Fault refusal, boolean regular) {}

  /**
   * What the host may ask for.
   *
   * @param home the value at which the plant runs by itself, which is always served
   * @param step of the survey: a request that changes by more in one sample has jumped
   */
  public record Requests(double home, double min, double step, List<Part> parts) {
    Fault refusal(double request) {
      if (!Double.isFinite(request)) {
        return Fault.BAD_SET_POINT;
      }
      return request == home ? Fault.NONE : part(request).refusal;
    }

    Part part(double request) {
      for (int i = 0; request >= min && i < parts.size(); i++) {
        if (request <= parts.get(i).end()) {
          return parts.get(i);
        }
      }
      return OUTSIDE;
    }
  }

  /**
   * How the work is spread. It is counted in arithmetic operations, so no clock decides a result.
   *
   * @param budget the work of one sample
   * @param stepCost the work of one step of the twin
   * @param lookahead how far the twin runs ahead of the plant
   * @param entry how long the plant is followed before the first choice
   * @param notice how long before a switch the law must know of it
   * @param reserve how far ahead a candidate's switch lies at least, when its prediction begins
   */
  public record Pace(int budget, int stepCost, int lookahead, int entry, int notice, int reserve) {}

  /**
   * The candidate transitions.
   *
   * @param horizon how long each is predicted after its ramp
   * @param orbit how many samples trace the target
   * @param candidates how many are compared
   * @param patience how many are tried while none is good
   * @param stride between their switches
   * @param deadline by when after its ramp a good one has settled
   * @param ramp how long the parameter takes at least
   * @param slew the most that it moves in a sample
   * @param fade how long a forced transition takes
   * @param tolerance the distance from a regular target that counts as on it
   * @param widestGap the largest distance that the actuators are asked to force
   */
  public record Moves(
      int horizon,
      int orbit,
      int candidates,
      int patience,
      int stride,
      int deadline,
      int ramp,
      double slew,
      int fade,
      double tolerance,
      double widestGap) {}

  /**
   * One signal of the twin.
   *
   * @param unit of distance, unless the signal varies more on the target
   * @param low below this and above {@code high}, the twin is diverging
   * @param min with {@code max}, the goal's bounds from a switch on
   */
  public record Signal(double unit, double low, double high, double min, double max) {}

  /** Writes what {@code reference/livetables.c} reads. */
  public void write(Section out) {
    out.add(requests.home, requests.min, requests.step, requests.parts.size());
    requests.parts.forEach(part -> out.add(part.end, part.refusal.code()).add(part.regular));
    out.add(pace.budget, pace.stepCost, pace.lookahead, pace.entry, pace.notice, pace.reserve);
    out.add(moves.horizon, moves.orbit, moves.candidates, moves.patience, moves.stride);
    out.add(moves.deadline, moves.ramp, moves.slew, moves.fade, moves.tolerance, moves.widestGap);
    signals.forEach(s -> out.add(s.unit, s.low, s.high, s.min, s.max));
  }
}
