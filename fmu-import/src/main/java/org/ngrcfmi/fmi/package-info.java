/** Opens FMUs of FMI 2.0 and 3.0, and offers their instances as models. An FMU is native code. */
@NullMarked
package org.ngrcfmi.fmi;

import org.jspecify.annotations.NullMarked;
