package org.ngrcfmi.app.verify;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.track.Attainment;

/**
 * One trial's result.
 *
 * @param verdict as in the run's {@code trials.csv}
 * @param detail its figures, or what went wrong
 * @param requirements with set points, each beside this trial's figure
 */
public record Check(
    int trial,
    boolean passed,
    String verdict,
    String detail,
    @Nullable List<Attainment> requirements) {}
