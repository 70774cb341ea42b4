/** What all versions of FMI share in calling a native instance. */
@NullMarked
package org.ngrcfmi.fmi.internal.call;

import org.jspecify.annotations.NullMarked;
