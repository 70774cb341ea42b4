/** Steps connected models on a common clock. Knows nothing of FMI. */
@NullMarked
package org.ngrcfmi.cosim;

import org.jspecify.annotations.NullMarked;
