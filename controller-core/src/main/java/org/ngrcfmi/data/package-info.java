/** Recorded runs, the files that hold them, and errors about a user's input. */
@NullMarked
package org.ngrcfmi.data;

import org.jspecify.annotations.NullMarked;
