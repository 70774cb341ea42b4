/**
 * A driven twin as a model that can be stepped, and the resource that the C runtime reads.
 * Internal.
 */
@NullMarked
package org.ngrcfmi.twin.internal.model;

import org.jspecify.annotations.NullMarked;
