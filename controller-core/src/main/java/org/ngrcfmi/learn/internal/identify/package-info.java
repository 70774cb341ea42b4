/** Identifies a driven twin from measured records, by its simulation error. */
@NullMarked
package org.ngrcfmi.learn.internal.identify;

import org.jspecify.annotations.NullMarked;
