package org.ngrcfmi.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;

/**
 * One moment of switching that the planner tried.
 *
 * @param orbit which initial orbit it leaves, counted from 0
 * @param delay seconds after that orbit's first candidate
 * @param measures one per objective; none if the twin diverged
 */
public record Candidate(int orbit, double delay, Verdict verdict, List<Double> measures) {
  /** What became of a candidate. */
  public enum Verdict {
    DIVERGED,
    /** It never arrived on the target. */
    MISSED,
    /** It arrived, but failed an objective. */
    REJECTED,
    /** It met the objectives, but asks more than the actuators can give. */
    BEYOND_LIMITS,
    ACCEPTED,
    /** The accepted one with the best first measure, counting its neighbours in time as well. */
    CHOSEN;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Candidate {
    measures = List.copyOf(measures);
  }

  Candidate with(Verdict other) {
    return new Candidate(orbit, delay, other, measures);
  }
}
