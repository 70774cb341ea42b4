/** Describes, compiles and packs FMUs on the shared C layer. Not part of the library's API. */
@NullMarked
package org.ngrcfmi.export.internal;

import org.jspecify.annotations.NullMarked;
