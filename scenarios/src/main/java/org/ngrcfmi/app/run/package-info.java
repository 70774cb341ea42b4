/** The run folder: what a whole run writes, and how. */
@NullMarked
package org.ngrcfmi.app.run;

import org.jspecify.annotations.NullMarked;
