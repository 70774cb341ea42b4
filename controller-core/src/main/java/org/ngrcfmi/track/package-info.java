/** Designs a set-point controller for a plant that can be simulated, and judges it. */
@NullMarked
package org.ngrcfmi.track;

import org.jspecify.annotations.NullMarked;
