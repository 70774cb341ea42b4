/** Internal: the step responses of driven twins. */
@NullMarked
package org.ngrcfmi.twin.response;

import org.jspecify.annotations.NullMarked;
