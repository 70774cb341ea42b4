/** File plumbing shared by the stored formats. Internal: may change in any release. */
@NullMarked
package org.ngrcfmi.data.internal;

import org.jspecify.annotations.NullMarked;
