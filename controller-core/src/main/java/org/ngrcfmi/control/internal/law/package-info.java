/** Laws: the commands that take the plant to the reference. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.law;

import org.jspecify.annotations.NullMarked;
