package org.ngrcfmi.twin;

import java.util.List;

/**
 * How a twin's settings were chosen, and how well it passed.
 *
 * @param heldOutError the RMS error of free runs on recordings that were left out of the fit, as a
 *     share of each signal's deviation
 * @param adequate whether that error is small enough for the twin to be of use
 * @param reasons what was chosen and why, a sentence each
 */
public record Selection(double heldOutError, boolean adequate, List<String> reasons) {
  public Selection {
    reasons = List.copyOf(reasons);
  }
}
