/** The search among feature maps and ridge penalties. */
@NullMarked
package org.ngrcfmi.learn.internal.select;

import org.jspecify.annotations.NullMarked;
