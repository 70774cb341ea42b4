/** Learns the twin of a plant that its inputs drive. Internal: may change in any release. */
@NullMarked
package org.ngrcfmi.learn.internal;

import org.jspecify.annotations.NullMarked;
