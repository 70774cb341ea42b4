/** A transition's twin as its controller steps it. Internal. */
@NullMarked
package org.ngrcfmi.control.internal.model;

import org.jspecify.annotations.NullMarked;
