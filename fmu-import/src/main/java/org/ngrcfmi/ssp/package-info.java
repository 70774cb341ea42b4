/** Reads SSP packages into FMUs and their connections. */
@NullMarked
package org.ngrcfmi.ssp;

import org.jspecify.annotations.NullMarked;
