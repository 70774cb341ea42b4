/** Loads an FMU's binary, and holds the native memory that it is handed. */
@NullMarked
package org.ngrcfmi.fmi.internal.binary;

import org.jspecify.annotations.NullMarked;
