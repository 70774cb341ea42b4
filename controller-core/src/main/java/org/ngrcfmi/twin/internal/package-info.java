/** Feature evaluation and regression. Internal: may change in any release. */
@NullMarked
package org.ngrcfmi.twin.internal;

import org.jspecify.annotations.NullMarked;
