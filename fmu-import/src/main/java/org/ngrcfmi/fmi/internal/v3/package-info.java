/** The binding for FMI 3.0. */
@NullMarked
package org.ngrcfmi.fmi.internal.v3;

import org.jspecify.annotations.NullMarked;
