/**
 * What is particular to set points: their plants, their design, and their part of the run folder.
 */
@NullMarked
package org.ngrcfmi.app.tracking;

import org.jspecify.annotations.NullMarked;
