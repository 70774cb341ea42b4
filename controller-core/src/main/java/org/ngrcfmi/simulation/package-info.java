/** Runs twins of any kind under given inputs, and compares them with recordings. */
@NullMarked
package org.ngrcfmi.simulation;

import org.jspecify.annotations.NullMarked;
