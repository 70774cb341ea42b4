/** The plant that a scenario names, opened for work, and the workers that step it. */
@NullMarked
package org.ngrcfmi.app.source;

import org.jspecify.annotations.NullMarked;
