/** Describes and simulates FMUs and SSP systems for the command line. */
@NullMarked
package org.ngrcfmi.app.simulate;

import org.jspecify.annotations.NullMarked;
