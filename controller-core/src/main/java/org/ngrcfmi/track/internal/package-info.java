/** Explores a plant and tunes its controller. Internal: may change in any release. */
@NullMarked
package org.ngrcfmi.track.internal;

import org.jspecify.annotations.NullMarked;
