/** The one way from a scenario to its evidence, and the run folder that holds that. */
@NullMarked
package org.ngrcfmi.app.run;

import org.jspecify.annotations.NullMarked;
