/** Sweeps over a scenario, written as data, with their tables and plots. */
@NullMarked
package org.ngrcfmi.app.study;

import org.jspecify.annotations.NullMarked;
