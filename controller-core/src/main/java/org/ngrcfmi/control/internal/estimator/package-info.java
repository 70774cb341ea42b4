/** Estimators: where the plant is. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.estimator;

import org.jspecify.annotations.NullMarked;
