package org.ngrcfmi.learn;

import java.util.List;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/**
 * Settings that have taken the examination.
 *
 * @param twin the fit to all recordings
 * @param withoutFold the fits that each left out one fold
 * @param error the geometric mean of their held-out errors
 */
record Candidate(Twin twin, List<Twin> withoutFold, double error) {
  FeatureMap features() {
    return twin.features();
  }
}
