/** Internal: what the trials show of a controller, and further trials that find out why. */
@NullMarked
package org.ngrcfmi.track.internal.verdict;

import org.jspecify.annotations.NullMarked;
