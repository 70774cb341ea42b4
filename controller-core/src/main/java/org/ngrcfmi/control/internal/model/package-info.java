/** The twin as the controllers step it, and the sections of their resource. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.model;

import org.jspecify.annotations.NullMarked;
