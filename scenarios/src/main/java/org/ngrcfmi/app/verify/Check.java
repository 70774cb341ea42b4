package org.ngrcfmi.app.verify;

/**
 * One trial's result.
 *
 * @param verdict as in the run's {@code trials.csv}
 * @param detail its figures, or what went wrong
 */
public record Check(int trial, boolean passed, String verdict, String detail) {}
