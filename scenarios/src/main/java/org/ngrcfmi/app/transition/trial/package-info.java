/** Runs of a transition's plant, alone or under control, and how they are graded. */
@NullMarked
package org.ngrcfmi.app.transition.trial;

import org.jspecify.annotations.NullMarked;
