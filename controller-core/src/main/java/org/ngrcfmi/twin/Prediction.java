package org.ngrcfmi.twin;

import org.ngrcfmi.data.Series;

/**
 * A free run of a twin.
 *
 * @param states row 0 is the last sample of the history, row i the prediction i steps later
 * @param diverged whether the run left all plausible bounds; it then ends just before that
 */
public record Prediction(Series states, boolean diverged) {}
