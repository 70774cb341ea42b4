/** Opens FMI 2.0 FMUs and offers their instances as models. An FMU is native code. */
@NullMarked
package org.ngrcfmi.fmi;

import org.jspecify.annotations.NullMarked;
