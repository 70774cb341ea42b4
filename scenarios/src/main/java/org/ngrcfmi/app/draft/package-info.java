/** A first scenario file for a plant, guessed from its model description. */
@NullMarked
package org.ngrcfmi.app.draft;

import org.jspecify.annotations.NullMarked;
