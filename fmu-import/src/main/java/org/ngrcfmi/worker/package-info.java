/** Runs jobs in other JVMs, so that a crashing or hanging FMU ends only one task. No sandbox. */
@NullMarked
package org.ngrcfmi.worker;

import org.jspecify.annotations.NullMarked;
