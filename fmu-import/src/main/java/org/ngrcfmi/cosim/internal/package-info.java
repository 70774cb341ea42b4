/** How models run whole blocks of steps for the orchestrator. Not for use by others. */
@NullMarked
package org.ngrcfmi.cosim.internal;

import org.jspecify.annotations.NullMarked;
