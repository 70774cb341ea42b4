/** Runs of the plant, alone or under control, in worker processes. */
@NullMarked
package org.ngrcfmi.app.trial;

import org.jspecify.annotations.NullMarked;
