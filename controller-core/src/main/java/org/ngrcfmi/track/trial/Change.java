package org.ngrcfmi.track.trial;

import java.util.Map;

/**
 * How a trial's plant and wiring differ from the usual ones.
 *
 * @param values of parameters, by name
 * @param load added to each command, as a share of its scale
 * @param noise added to each sensor, as a share of its signal's scale
 * @param delay further samples by which commands come late
 */
public record Change(Map<String, Double> values, double load, double noise, int delay) {
  public static final Change NONE = new Change(Map.of(), 0, 0, 0);
}
