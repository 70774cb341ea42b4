/** The steps from a plant to a verified controller. */
@NullMarked
package org.ngrcfmi.app.pipeline;

import org.jspecify.annotations.NullMarked;
