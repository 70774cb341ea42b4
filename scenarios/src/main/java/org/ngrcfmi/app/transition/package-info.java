/** What is particular to a transition: recording, planning, and its part of the run folder. */
@NullMarked
package org.ngrcfmi.app.transition;

import org.jspecify.annotations.NullMarked;
