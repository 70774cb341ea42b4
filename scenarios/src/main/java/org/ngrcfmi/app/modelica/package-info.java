/** Turns Modelica files into FMUs with the rumoca compiler. */
@NullMarked
package org.ngrcfmi.app.modelica;

import org.jspecify.annotations.NullMarked;
