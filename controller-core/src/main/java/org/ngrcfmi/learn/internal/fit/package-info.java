/** The output-error fit by multiple shooting, for noisy recordings. */
@NullMarked
package org.ngrcfmi.learn.internal.fit;

import org.jspecify.annotations.NullMarked;
