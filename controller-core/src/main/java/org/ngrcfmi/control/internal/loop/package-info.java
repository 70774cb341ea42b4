/** The closed loop of a set-point controller near rest: its responses and its margins. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.loop;

import org.jspecify.annotations.NullMarked;
