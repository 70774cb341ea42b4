package org.ngrcfmi.app.transition.trial;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.Transition;

/**
 * Further figures of each trial that survives and switches. It runs in the workers, so it must be a
 * record whose components Jackson can write; a {@link Series} is one.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
public interface TrialMeasure {
  /** {@code reference} has a row for each of the transition's states, or none without control. */
  List<Double> of(Transition transition, Series reference);
}
