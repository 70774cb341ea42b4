/** Twins that choose their own settings, and how far to trust them. */
@NullMarked
package org.ngrcfmi.learn;

import org.jspecify.annotations.NullMarked;
