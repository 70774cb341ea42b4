/** The plots of a run, and the page that shows them as one file. */
@NullMarked
package org.ngrcfmi.app.report;

import org.jspecify.annotations.NullMarked;
