/** Supervisors: limits, faults and the way back from them. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.supervisor;

import org.jspecify.annotations.NullMarked;
