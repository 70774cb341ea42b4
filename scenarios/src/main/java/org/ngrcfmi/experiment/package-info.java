/** Explores a plant FMU and tries controllers on it, in worker processes. */
@NullMarked
package org.ngrcfmi.experiment;

import org.jspecify.annotations.NullMarked;
