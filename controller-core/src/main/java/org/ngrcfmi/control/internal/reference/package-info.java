/** References: where the plant should be. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.reference;

import org.jspecify.annotations.NullMarked;
