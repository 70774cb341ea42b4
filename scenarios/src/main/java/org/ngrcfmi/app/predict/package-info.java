/** Free runs of a twin under a schedule, written as they are computed. */
@NullMarked
package org.ngrcfmi.app.predict;

import org.jspecify.annotations.NullMarked;
