/** Cross-validation by free runs, and what it must know of the recordings. */
@NullMarked
package org.ngrcfmi.learn.internal.validation;

import org.jspecify.annotations.NullMarked;
