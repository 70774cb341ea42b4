/** The twin: a parameter-aware next-generation reservoir computer, its training and its file. */
@NullMarked
package org.ngrcfmi.twin;

import org.jspecify.annotations.NullMarked;
