/** The command line. */
@NullMarked
package org.ngrcfmi.app.cli;

import org.jspecify.annotations.NullMarked;
