/** The ensemble of good twins, and the checks of its agreement. */
@NullMarked
package org.ngrcfmi.learn.internal.trust;

import org.jspecify.annotations.NullMarked;
