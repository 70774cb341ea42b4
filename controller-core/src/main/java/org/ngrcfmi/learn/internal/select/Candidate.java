package org.ngrcfmi.learn.internal.select;

import java.util.List;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/**
 * Settings that have taken the cross-validation.
 *
 * @param twin the fit to all recordings
 * @param withoutFold the fits that each left out one fold
 * @param error the geometric mean of their held-out errors
 */
public record Candidate(Twin twin, List<Twin> withoutFold, double error) {
  public FeatureMap features() {
    return twin.features();
  }
}
