/**
 * The tables and the stepping code that the C runtime mirrors. Internal: may change in any release.
 */
@NullMarked
package org.ngrcfmi.control.internal;

import org.jspecify.annotations.NullMarked;
