/** Candidate transitions from a twin, the objectives that judge them, and the chosen plan. */
@NullMarked
package org.ngrcfmi.plan;

import org.jspecify.annotations.NullMarked;
