package org.ngrcfmi.fmi;

import java.util.List;

/**
 * A unit in terms of the SI: a value in it, times {@code factor}, plus {@code offset}, is the value
 * in base units.
 *
 * @param exponents of kg, m, s, A, K, mol and cd
 */
public record Unit(List<Integer> exponents, double factor, double offset) {}
