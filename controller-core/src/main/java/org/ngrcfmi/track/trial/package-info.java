/** Runs of a plant, in open and in closed loop, and how they are graded. */
@NullMarked
package org.ngrcfmi.track.trial;

import org.jspecify.annotations.NullMarked;
