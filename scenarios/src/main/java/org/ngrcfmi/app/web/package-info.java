/** The local web server over a folder of runs and studies. */
@NullMarked
package org.ngrcfmi.app.web;

import org.jspecify.annotations.NullMarked;
