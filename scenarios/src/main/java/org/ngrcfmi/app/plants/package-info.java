/** The plants that come with the program, and the build step that makes FMUs of them. */
@NullMarked
package org.ngrcfmi.app.plants;

import org.jspecify.annotations.NullMarked;
