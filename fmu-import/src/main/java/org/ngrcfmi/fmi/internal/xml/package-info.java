/** XML as a tree, for descriptions of FMI 3.0 and for SSP. */
@NullMarked
package org.ngrcfmi.fmi.internal.xml;

import org.jspecify.annotations.NullMarked;
