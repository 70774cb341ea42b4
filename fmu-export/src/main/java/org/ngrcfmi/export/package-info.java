/** Writes a controller as an FMI 2.0 FMU, and as an SSP system together with its plant. */
@NullMarked
package org.ngrcfmi.export;

import org.jspecify.annotations.NullMarked;
