/** Learns twins that are driven by inputs. */
@NullMarked
package org.ngrcfmi.learn.internal.driven;

import org.jspecify.annotations.NullMarked;
