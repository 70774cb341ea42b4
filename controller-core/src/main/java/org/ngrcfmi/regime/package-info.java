/** What a twin or a plant settles into at each parameter value, and where its windows lie. */
@NullMarked
package org.ngrcfmi.regime;

import org.jspecify.annotations.NullMarked;
