/** Internal: the PID that a predictive controller is compared with. */
@NullMarked
package org.ngrcfmi.track.internal.pid;

import org.jspecify.annotations.NullMarked;
