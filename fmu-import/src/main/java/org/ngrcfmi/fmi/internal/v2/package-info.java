/** The binding to FMI 2.0. */
@NullMarked
package org.ngrcfmi.fmi.internal.v2;

import org.jspecify.annotations.NullMarked;
