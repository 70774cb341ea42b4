/** What the importer shares with worker processes. Not for use by others. */
@NullMarked
package org.ngrcfmi.fmi.internal;

import org.jspecify.annotations.NullMarked;
