/** Numbers that describe a trajectory: spectra, dimensions, exponents, periods and transients. */
@NullMarked
package org.ngrcfmi.measure;

import org.jspecify.annotations.NullMarked;
