/** Plots as data, and their drawing as SVG. */
@NullMarked
package org.ngrcfmi.app.plot;

import org.jspecify.annotations.NullMarked;
