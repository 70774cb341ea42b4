/** Plots as data, and their drawing as SVG. */
@NullMarked
package org.ngrcfmi.app.study.plot;

import org.jspecify.annotations.NullMarked;
