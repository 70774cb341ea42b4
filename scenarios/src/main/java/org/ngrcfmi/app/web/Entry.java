package org.ngrcfmi.app.web;

import org.jspecify.annotations.Nullable;

/**
 * A run or a study in the list.
 *
 * @param kind "run" or "study"
 * @param state a run's status, or "finished", "running", "unfinished" or "damaged"
 * @param text the verdict, what is being done, or what is wrong
 * @param changed milliseconds since 1970
 */
record Entry(
    String id,
    String kind,
    String state,
    String title,
    String text,
    long changed,
    @Nullable Steps progress) {
  record Steps(int done, int total) {}
}
