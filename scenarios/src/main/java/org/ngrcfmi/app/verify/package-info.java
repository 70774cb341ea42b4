/** Tries a stored controller again, on the same or a revised plant. */
@NullMarked
package org.ngrcfmi.app.verify;

import org.jspecify.annotations.NullMarked;
