/** Control laws: their design from a twin and a plan, and their reference implementation. */
@NullMarked
package org.ngrcfmi.control;

import org.jspecify.annotations.NullMarked;
