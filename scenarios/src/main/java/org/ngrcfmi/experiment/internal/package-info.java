/** What passes between a process and its workers. Internal: may change in any release. */
@NullMarked
package org.ngrcfmi.experiment.internal;

import org.jspecify.annotations.NullMarked;
