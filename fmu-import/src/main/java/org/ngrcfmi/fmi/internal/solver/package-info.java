/** Integrators and event location for model exchange, in any FMI version. */
@NullMarked
package org.ngrcfmi.fmi.internal.solver;

import org.jspecify.annotations.NullMarked;
